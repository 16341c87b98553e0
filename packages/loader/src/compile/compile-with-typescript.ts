import ts from 'typescript';
import type { Compiled, CompileRequest, Meaning, Question } from './compiler';
import { compileWithSwc } from './compile-with-swc';
import { isolateModule } from './isolate-module';
import { optionsFor, parseFile, programWith } from './shallow-program';
import { SourceSyntaxError } from './source-syntax-error';

export { lookUpName } from './look-up-name';
export { forgetPrograms } from './shallow-program';

const MAP_COMMENT = /\/\/# sourceMappingURL=.*\s*$/;

/** Compiles one file as `tsc` does, in the cheapest way that gives the same behaviour. */
export function compileLikeTsc(request: CompileRequest, ask: (question: Question) => Meaning): Compiled {
  const source = isolateModule(request, ask);
  if (source === undefined) return compileInProgram(request);
  try {
    const isolated = { ...request, source };
    const keepsOrder = request.format === 'commonjs' && importsAfterCode(request.file);
    return keepsOrder ? transpile(isolated) : compileWithSwc(isolated);
  } catch {
    // tsc accepts more, and names a fault's place in the file as it was written.
    return compileInProgram(request);
  }
}

/** swc would move such an import to the top, and so above a call such as `dotenv.config()`. */
function importsAfterCode(file: string): boolean {
  const statements = parseFile(file)?.statements.slice() ?? [];
  const loads = (node: ts.Node) =>
    ts.isImportDeclaration(node) || (ts.isExportDeclaration(node) && !!node.moduleSpecifier);
  return statements.slice(0, statements.findLastIndex(loads) + 1).some((node) => !loads(node));
}

function transpile({ file, source, format }: CompileRequest): Compiled {
  const {
    outputText,
    sourceMapText = '{}',
    diagnostics = [],
  } = ts.transpileModule(source, {
    fileName: file,
    compilerOptions: optionsFor(file, format),
    reportDiagnostics: true,
  });
  if (diagnostics.some((each) => each.file)) throw new SyntaxError(`${file} does not parse.`);
  return { code: outputText.replace(MAP_COMMENT, ''), map: sourceMapText };
}

function compileInProgram(request: CompileRequest): Compiled {
  const program = programWith(request.file, request.format);
  const sourceFile = program.getSourceFile(request.file);
  const [fault] = program.getSyntacticDiagnostics(sourceFile);
  if (fault) {
    const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start);
    const message = ts.flattenDiagnosticMessageText(fault.messageText, ' ');
    throw new SourceSyntaxError(message, `${request.file}:${line + 1}:${character + 1}`);
  }

  const compiled = { code: '', map: '{}' };
  program.emit(sourceFile, (name, text) => {
    if (name.endsWith('.map')) compiled.map = text;
    else compiled.code = text.replace(MAP_COMMENT, '');
  });
  return compiled;
}
