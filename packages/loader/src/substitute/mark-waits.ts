import { parse, type AnyNode, type CallExpression, type Expression, type TryStatement } from 'acorn';
import { ancestor } from 'acorn-walk';
import type { ModuleFormat } from '../compile/source-kind';

/** The global function that marked code calls. */
export const MARKER = '__xScanWait';

/** What the code does with an awaited result, as letters, to keep marked code short. */
export const USES = { isThen: 't', isUsed: 'u', hasFallback: 'f', takesItems: 'i' } as const;

const CLOSE = `/*${MARKER}*/)`;
const MARKS = new RegExp(String.raw` ${MARKER}\(\d+,\d+,"\w*"\)\(|/\*${MARKER}\*/\)`, 'g');
const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;
const GIVES_UP = /\b(exit|exitCode|throw|reject)\b/;
const STARTS_APP = /\b(listen|serve|app|router|start\w*|bootstrap)\b/i;

/** Text that was put in before a place in the original code. Lines and columns count from 0. */
export interface Insertion {
  line: number;
  column: number;
  text: string;
}

/**
 * Wraps what the code waits for, so that a scan can answer in its place: `await x` becomes `await mark(…)(x)`, and
 * `x.then(f)` becomes `mark(…)(x).then(f)`. There is no other way to get past any driver, since a query builder is
 * not a promise and no hook of Node sees it. No line moves. Code that does not parse is left for Node to report.
 */
export function markWaits(code: string, format: ModuleFormat, fileId: number) {
  const edits: { at: number; text: string }[] = [];
  const wrap = (subject: Expression, ancestors: AnyNode[], isThen: boolean): void => {
    if (isImport(subject)) return;
    const uses = (isThen ? USES.isThen : '') + usesOf(code, ancestors);
    // The walk comes to an inner node first.
    edits.unshift({ at: subject.start, text: ` ${MARKER}(${fileId},${subject.start},"${uses}")(` });
    edits.push({ at: subject.end, text: CLOSE });
  };

  const tree = parseOrNothing(code, format);
  if (tree) {
    ancestor(tree, {
      AwaitExpression: (node, _, ancestors) => wrap(node.argument, ancestors, false),
      CallExpression(node, _, ancestors) {
        const subject = subjectOf(node, 'then');
        // A wrapper would end the short circuit of `a?.b.then()`.
        const isOptional = ancestors.some(
          ({ type, start }) => type === 'ChainExpression' && start === node.start,
        );
        if (subject && !isOptional) wrap(subject, ancestors, true);
      },
    });
  }

  edits.sort((a, b) => a.at - b.at);
  const pieces = edits.map(({ at, text }, index) => code.slice(edits[index - 1]?.at ?? 0, at) + text);
  const lineStarts = [0, ...Array.from(code.matchAll(LINE_BREAK), (found) => found.index + found[0].length)];
  let line = 0;
  const insertions = edits.map(({ at, text }): Insertion => {
    while ((lineStarts[line + 1] ?? Infinity) <= at) line++;
    return { line, column: at - (lineStarts[line] ?? 0), text };
  });
  return { code: pieces.join('') + code.slice(edits.at(-1)?.at ?? 0), insertions };
}

export const mayWait = (code: string): boolean => /\bawait\b|\.then\(/.test(code);

/** A function's text as it was written. */
export const withoutMarks = (code: string): string => code.replace(MARKS, '');

function parseOrNothing(code: string, format: ModuleFormat) {
  try {
    return parse(code, {
      ecmaVersion: 'latest',
      sourceType: format === 'module' ? 'module' : 'script',
      allowReturnOutsideFunction: true,
      preserveParens: true,
    });
  } catch {
    return undefined;
  }
}

/** The `x` of `x.method()`. */
function subjectOf({ callee }: CallExpression, method: string): Expression | undefined {
  if (callee.type !== 'MemberExpression' || callee.computed || callee.object.type === 'Super')
    return undefined;
  return callee.property.type === 'Identifier' && callee.property.name === method ? callee.object : undefined;
}

/** A module that fails to load is never made up for. Compilers write `import()` as `Promise.resolve().then()`. */
function isImport(node: Expression): boolean {
  if (node.type === 'ImportExpression') return true;
  const subject = node.type === 'CallExpression' && (subjectOf(node, 'then') ?? subjectOf(node, 'resolve'));
  return Boolean(
    subject && (isImport(subject) || (subject.type === 'Identifier' && subject.name === 'Promise')),
  );
}

/** @param ancestors From the program down to the `await`, or to the call of `then`. */
function usesOf(code: string, ancestors: AnyNode[]): string {
  const textOf = ({ start, end }: AnyNode): string => code.slice(start, end);
  const [wait, ...above] = ancestors.toReversed() as [AnyNode, ...AnyNode[]];
  const chain = above.filter((node) => node.type === 'CallExpression' && node.start === wait.start);
  const user = above.find((node) => node.start !== wait.start || node.type === 'ExpressionStatement');
  const [onValue] = wait.type === 'CallExpression' ? wait.arguments : [];
  const [parameter] = onValue && 'params' in onValue ? onValue.params : [onValue];
  const target = parameter ?? (user?.type === 'VariableDeclarator' ? user.id : undefined);

  const isKept = user?.type !== 'ExpressionStatement';
  const ownTry = above.find((node) => 'params' in node || isTrying(node, wait));
  const catches = [
    ...chain.flatMap((call) =>
      call.type === 'CallExpression' && subjectOf(call, 'catch') ? call.arguments : [],
    ),
    ...(wait.type === 'AwaitExpression' &&
    ownTry?.type === 'TryStatement' &&
    !STARTS_APP.test(textOf(ownTry.block))
      ? [ownTry.handler ?? ownTry]
      : []),
  ];
  const hasFallback = isKept && catches[0] !== undefined && !GIVES_UP.test(textOf(catches[0]));
  return [
    (onValue ? parameter !== undefined : isKept) ? USES.isUsed : '',
    hasFallback ? USES.hasFallback : '',
    target?.type.endsWith('Pattern') && textOf(target).includes('[') ? USES.takesItems : '',
  ].join('');
}

function isTrying(node: AnyNode, wait: AnyNode): node is TryStatement {
  return node.type === 'TryStatement' && Boolean(node.handler) && wait.start < node.block.end;
}
