import ts from 'typescript';
import { calledName, receiverOf, ROUTER_METHOD } from '../sites/method-calls';

export interface Comment {
  /** Without the comment's own signs. */
  lines: string[];
  /** Written as a doc comment, and not as a remark. */
  isDoc: boolean;
}

/** The comments that stand right above the call that adds a route, nearest first. */
export function commentsOnCall(call: ts.CallExpression): Comment[] {
  const receiver = receiverOf(call);
  if (!receiver) return [];
  const own = commentsAt(call.getSourceFile(), receiver.end);
  const links = linksOf(call);
  const routes = links.filter((link) => !/^(route|use|basePath)$/.test(calledName(link)));
  // Above a chain of several routes, a comment is about all of them, or about the router.
  if (routes.length > 1) return own;
  const [, routeLink] = links;
  const pathLink =
    routeLink && links[0] === call && calledName(routeLink) === 'route' && receiverOf(routeLink);
  const statement = links[0]?.parent;
  return [
    ...own,
    ...(pathLink ? commentsAt(call.getSourceFile(), pathLink.end) : []),
    ...(statement && ts.isExpressionStatement(statement) ? commentsOnStatement(statement) : []),
  ];
}

/** The comments that stand right above the declaration of a function or value, nearest first. */
export function commentsOnDeclaration(node: ts.Node): Comment[] {
  if (ts.isFunctionDeclaration(node) || ts.isClassElement(node) || ts.isObjectLiteralElementLike(node)) {
    // Decorators come before the name, and a comment may stand on either side of them.
    const decorators = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
    const between = decorators.flatMap(({ end }) => commentsAt(node.getSourceFile(), end));
    return [...commentsOnNode(node), ...between.filter(({ isDoc }) => isDoc)];
  }
  const { parent } = node;
  if (ts.isVariableStatement(node) || ts.isExportAssignment(node)) return commentsOnNode(node);
  if (ts.isExpressionStatement(parent)) return ts.isBinaryExpression(node) ? commentsOnNode(parent) : [];
  return holds(parent, node) ? commentsOnDeclaration(parent) : [];
}

/** Whether the parent only names, wraps or casts the node. */
function holds(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isCallExpression(parent))
    return parent.arguments.at(-1) === node && !ROUTER_METHOD.test(calledName(parent));
  if (ts.isArrayLiteralExpression(parent)) return parent.elements.at(-1) === node;
  if (ts.isVariableDeclarationList(parent)) return parent.declarations[0] === node;
  return [
    ts.isVariableDeclaration,
    ts.isVariableStatement,
    ts.isPropertyDeclaration,
    ts.isPropertyAssignment,
    ts.isExportAssignment,
    ts.isBinaryExpression,
    ts.isParenthesizedExpression,
    ts.isAssertionExpression,
    ts.isSatisfiesExpression,
  ].some((is) => is(parent));
}

/** A remark is a heading if the next line adds a route too, and has no comment of its own. */
function commentsOnStatement(statement: ts.ExpressionStatement): Comment[] {
  const { text } = statement.getSourceFile();
  const next = /^[^\n]*\n[ \t]*[\w$.]+\s*\.(\w+)\(/.exec(text.slice(statement.end, statement.end + 300))?.[1];
  const isHeading = next !== undefined && next !== 'use' && ROUTER_METHOD.test(next);
  return commentsOnNode(statement).filter(({ isDoc, lines }) => isDoc || !isHeading || lines.length > 1);
}

/** The method calls of the chain that a call is part of, last first. */
function linksOf(call: ts.CallExpression): ts.CallExpression[] {
  let last: ts.Node = call;
  while (receiverOf(last.parent.parent) === last) last = last.parent.parent;
  const links: ts.CallExpression[] = [];
  for (let link: ts.Node | undefined = last; link && ts.isCallExpression(link); link = receiverOf(link)) {
    if (calledName(link)) links.push(link);
  }
  return links;
}

function commentsOnNode(node: ts.Node): Comment[] {
  return commentsAt(node.getSourceFile(), node.pos);
}

/** A run of `//` lines is one comment. A blank line parts any comment from the code but a doc comment. */
function commentsAt({ text }: ts.SourceFile, position: number): Comment[] {
  const comments: Comment[] = [];
  let below: ts.CommentRange | undefined;
  for (const range of (ts.getLeadingCommentRanges(text, position) ?? []).toReversed()) {
    const written = text.slice(range.pos, range.end);
    const isDoc = /^\/\*\*[^*]/.test(written);
    const isParted = /^[ \t\r]*\n\s*\n/.test(text.slice(range.end, range.end + 200));
    if (isParted && (below || !isDoc || range.pos === 0)) break;
    const isLine = range.kind === ts.SyntaxKind.SingleLineCommentTrivia;
    const lines = isLine ? [written.replace(/^\/\/ ?/, '')] : blockLines(written);
    if (isLine && below?.kind === range.kind) comments.at(-1)?.lines.unshift(...lines);
    else comments.push({ lines, isDoc });
    below = range;
  }
  return comments;
}

function blockLines(written: string): string[] {
  return written
    .slice(2, -2)
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*\*? ?/, ''));
}
