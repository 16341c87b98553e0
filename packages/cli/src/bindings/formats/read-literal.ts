import ts from 'typescript';
import { CliError } from '../../cli-error';
import type { Path } from '../data/plain-data';

/** A property or an item, with the place of its value in the data. */
export interface Member {
  path: Path;
  node: ts.Node;
}

export function faultAt(node: ts.Node, message: string): CliError {
  const file = node.getSourceFile();
  return new CliError(
    `${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}: ${message}`,
  );
}

/** The data that an expression spells out, without running it. Its members are added to `members`. */
export function readLiteral(node: ts.Expression, members: Member[] = [], path: Path = []): unknown {
  const read = (key: string, member: ts.Node, value: ts.Expression): unknown => {
    members.push({ path: [...path, key], node: member });
    return readLiteral(value, members, [...path, key]);
  };
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isArrayLiteralExpression(node))
    return node.elements.map((item, index) => read(String(index), item, item));
  if (ts.isObjectLiteralExpression(node)) {
    return Object.fromEntries(
      node.properties.map((property) => {
        if (!ts.isPropertyAssignment(property)) throw notData(property);
        const { name, initializer } = property;
        const key = ts.isComputedPropertyName(name) ? String(readLiteral(name.expression)) : name.text;
        return [key, read(key, property, initializer)];
      }),
    );
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    const [left, right] = [readLiteral(node.left), readLiteral(node.right)];
    if (typeof left === 'string' && typeof right === 'string') return left + right;
  }
  if (/^(true|false|null|-\d[\d.e+-]*)$/.test(node.getText())) return JSON.parse(node.getText());
  throw notData(node);
}

/** Every comment from the end of the token before a node to the node's own end. */
export function commentsIn(root: ts.Node): ts.CommentRange[] {
  const { text } = root.getSourceFile();
  const found = new Map<number, ts.CommentRange>();
  const walk = (node: ts.Node): void => {
    if (ts.isJSDoc(node)) return;
    const ranges = [ts.getTrailingCommentRanges(text, node.pos), ts.getLeadingCommentRanges(text, node.pos)];
    for (const range of ranges.flatMap((each) => each ?? [])) found.set(range.pos, range);
    node.getChildren().forEach(walk);
  };
  walk(root);
  return [...found.values()];
}

function notData(node: ts.Node): CliError {
  return faultAt(node, 'A scan reads this file without running it, so write the value itself here.');
}
