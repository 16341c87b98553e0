import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { runCommand } from '../cli/testing/start-command';
import { writeProject } from '../loading/testing/write-project';
import { blocksIn } from './testing/pages';
import { README_APP } from './testing/readme-app';

const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  experimentalDecorators: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
};

const PRELUDES = ['prelude', 'nest-prelude', 'hono-prelude'];
const preludeText = (name) => readFileSync(join(__dirname, `fixtures/${name}.ts`), 'utf8');

const NAMING = [
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isFunctionDeclaration,
  ts.isClassDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
  ts.isImportClause,
  ts.isImportSpecifier,
  ts.isExportSpecifier,
];

const statementsOf = (text) => ts.createSourceFile('block.ts', text, ts.ScriptTarget.Latest).statements;
const isExport = (node) =>
  ts.isExportDeclaration(node) || node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);

/** The names that a node declares, outside any function or block. */
function namesIn(node) {
  if (node.name && ts.isIdentifier(node.name) && NAMING.some((is) => is(node))) return [node.name.text];
  const names = [];
  if (!ts.isBlock(node)) ts.forEachChild(node, (child) => void names.push(...namesIn(child)));
  return names;
}

/** A block as a file: on the lines that it has in its page, and then the imports of the names it leaves free. */
function fileOf({ page, line, code }) {
  const taken = new Set(statementsOf(code).flatMap(namesIn));
  const preludes = PRELUDES.filter((name) => `docs/${name.replace('-prelude', '')}.md` === page);
  const imports = [...preludes, 'prelude'].map((prelude) => {
    const offered = statementsOf(preludeText(prelude)).filter(isExport).flatMap(namesIn);
    const free = offered.filter((name) => !taken.has(name));
    free.forEach((name) => taken.add(name));
    return `import { ${free.join(', ')} } from './${prelude}';\n`;
  });
  // A block that starts with a file's name can be imported by the others.
  const [, name = `${page.replaceAll('/', '-')}-${line}.ts`] = /^\/\/ ([\w-]+\.ts)\n/.exec(code) ?? [];
  return [name, '\n'.repeat(line - 1) + code + imports.join('')];
}

test('every ts block compiles against the built packages', async () => {
  const blocks = blocksIn('ts').map(fileOf);
  const preludes = PRELUDES.map((name) => [`${name}.ts`, preludeText(name)]);
  expect(new Map(blocks).size).toBe(blocks.length);
  const cwd = writeProject({
    'app.ts': README_APP,
    'app.module.ts': 'export class AppModule {}',
    ...Object.fromEntries([...blocks, ...preludes]),
  });

  // Some blocks import what the command writes.
  const generate = (...args) => runCommand([...args, '--app', 'app.ts', '--skip-source'], { cwd });
  const [client] = await Promise.all([generate('export', '--format', 'client'), generate('--output', 'ts')]);
  writeFileSync(join(cwd, 'client.ts'), client.stdout);

  const host = { ...ts.createCompilerHost(OPTIONS), getCurrentDirectory: () => cwd };
  const roots = blocks.map(([name]) => join(cwd, name));
  const program = ts.createProgram(roots, OPTIONS, host);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
});
