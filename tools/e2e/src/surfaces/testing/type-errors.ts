import { join } from 'node:path';
import ts from 'typescript';

/** Compiles texts as if they were files of this folder, and gives the errors. `hidden` paths do not exist. */
export function typeErrors(files, options = {}, hidden = /^$/) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [join(__dirname, name), text]));
  const all = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.NodeNext, ...options };
  const host = ts.createCompilerHost(all);
  host.readFile = (path) => texts.get(join(path)) ?? ts.sys.readFile(path);
  host.fileExists = (path) => texts.has(join(path)) || (!hidden.test(path) && ts.sys.fileExists(path));
  const program = ts.createProgram([...texts.keys()], all, host);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
}

/** Runs a TypeScript module that has no `require` to call, and gives its exports. */
export function load(source) {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const exports = {};
  new Function('exports', ts.transpileModule(source, { compilerOptions }).outputText)(exports);
  return exports;
}
