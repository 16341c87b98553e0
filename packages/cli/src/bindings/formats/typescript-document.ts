import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '@x/core/internal';
import type { Binding, Bindings } from '@x/scanner';
import ts from 'typescript';
import { CliError } from '../../cli-error';
import { isSame, oneLine, type Path } from '../data/plain-data';
import { HEADER, type BindingDocument, type Edit } from './binding-document';
import { printLiteral } from './print-literal';
import { commentsIn, faultAt, readLiteral, type Member } from './read-literal';

const INDENT = '    ';
const MAX_MIB = 32;

const emptyModule = (framework: string): string => `// ${HEADER}
import type { Bindings } from "@x/${framework}-adapter";

export const bindings: Bindings = {
  spec_version: "1.0",
  bindings: [
  ],
};
`;

/** The generated module. Only the entries that change are written anew. */
export function typescriptDocument(path: string, framework: string): BindingDocument {
  const text = textOf(path);
  const source = text || emptyModule(framework);
  const { list, value } = parse(path, source);
  const entries = list.elements.map((node, index) => ({
    binding: value.bindings[index] as Binding,
    hasComments: commentsIn(node).length > 0,
  }));

  function render(edits: readonly Edit[], added: readonly Binding[]): string {
    const { elements } = list;
    const pieces = elements.map((node, index) => {
      const { binding, remarks = [] } = edits[index] ?? {};
      if (!binding) return '';
      const isUnchanged = isSame(binding, entries[index]?.binding);
      const printed = isUnchanged ? node.getText() : printEntry(node, binding, remarks);
      const comma = source.slice(node.end, elements[index + 1]?.pos ?? elements.end);
      return source.slice(node.pos, node.getStart()) + printed + (comma || (added.length ? ',' : ''));
    });
    const more = added.map((binding) => `\n${INDENT}${printLiteral(binding, INDENT, () => [])},`);
    return source.slice(0, elements.pos) + [...pieces, ...more].join('') + source.slice(elements.end);
  }
  return { path, text, entries, render };
}

function textOf(path: string): string {
  const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  try {
    if (size > MAX_MIB * 2 ** 20) throw new Error(`It is larger than the limit of ${MAX_MIB} MiB.`);
    return size ? decodeText(readFileSync(path)) : '';
  } catch (error) {
    throw new CliError(`${path}: ${(error as Error).message}`);
  }
}

function parse(path: string, source: string): { list: ts.ArrayLiteralExpression; value: Bindings } {
  const file = ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true);
  const [mistake] = ts.transpileModule(source, { reportDiagnostics: true }).diagnostics ?? [];
  if (mistake) {
    const line = file.getLineAndCharacterOfPosition(mistake.start ?? 0).line + 1;
    throw new CliError(`${path}:${line}: ${ts.flattenDiagnosticMessageText(mistake.messageText, ' ')}`);
  }
  const declared = file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .find(({ name, type }) => name.getText() === 'bindings' && type?.getText() === 'Bindings')?.initializer;
  const members: Member[] = [];
  const value = declared && readLiteral(declared, members);
  const property = members.find((member) => isSame(member.path, ['bindings']))?.node;
  const list = property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
  if (list && ts.isArrayLiteralExpression(list)) return { list, value: value as Bindings };
  throw faultAt(
    file,
    'x-scan did not write this file: it has no `const bindings: Bindings`. Choose another --dir.',
  );
}

/** Each comment goes above the member that it was beside, or above the entry where that member is gone. */
function printEntry(node: ts.Expression, binding: Binding, remarks: readonly string[]): string {
  const { text } = node.getSourceFile();
  const members: Member[] = [];
  readLiteral(node, members);
  const waiting = new Map<string, string[]>();
  for (const { pos, end } of commentsIn(node).filter((range) => range.pos > node.getStart())) {
    const lineStart = text.lastIndexOf('\n', pos) + 1;
    const key = oneLine(members.find((member) => member.node.getStart() >= lineStart)?.path ?? []);
    waiting.set(key, [...(waiting.get(key) ?? []), text.slice(pos, end)]);
  }
  const printed = printLiteral(binding, INDENT, (path: Path) => {
    const comments = waiting.get(oneLine(path)) ?? [];
    waiting.delete(oneLine(path));
    return comments;
  });
  const above = [...[...waiting.values()].flat(), ...remarks.map((remark) => `// ${remark}`)];
  return [...above, printed].join(`\n${INDENT}`);
}
