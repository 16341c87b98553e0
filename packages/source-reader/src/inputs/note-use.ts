import ts from 'typescript';
import { literalValue } from '../types/literal-value';
import type { Hint, Slot } from './slot';

const { SyntaxKind: Kind } = ts;

const CONVERSIONS = new Map<string, Hint>([
  ['Number', 'number'],
  ['parseFloat', 'number'],
  ['Number.parseFloat', 'number'],
  ['parseInt', 'integer'],
  ['Number.parseInt', 'integer'],
  ['Number.isInteger', 'integer'],
  ['BigInt', 'bigint'],
  ['JSON.parse', 'string'],
]);

const EQUALITY = new Set([
  Kind.EqualsEqualsToken,
  Kind.EqualsEqualsEqualsToken,
  Kind.ExclamationEqualsToken,
  Kind.ExclamationEqualsEqualsToken,
]);
const ARITHMETIC = new Set([Kind.MinusToken, Kind.AsteriskToken, Kind.SlashToken, Kind.PercentToken]);
const ORDER = new Set([
  Kind.LessThanToken,
  Kind.LessThanEqualsToken,
  Kind.GreaterThanToken,
  Kind.GreaterThanEqualsToken,
]);

/** Records what the expression around a value says about its type, its default and whether it may be absent. */
export function noteUse(node: ts.Node, slot: Slot, checker: ts.TypeChecker): void {
  const hint = hintOf(node, slot, checker);
  if (hint) slot.hints.add(hint);

  // The default may follow a conversion, as in `Number(page) || 1`.
  const converted =
    (hint === 'number' || hint === 'integer' || hint === 'bigint') && !ts.isBinaryExpression(node.parent);
  const result = converted ? node.parent : node;
  const { parent } = result;
  if (ts.isBinaryExpression(parent) && parent.left === result && isFallback(parent)) {
    slot.fallBackTo(literalValue(parent.right, checker));
  }
  // As in `page ? Number(page) : 1`, but not in `draft ? 'yes' : 'no'`.
  const choice =
    ts.isConditionalExpression(node.parent) && node.parent.condition === node ? node.parent : undefined;
  if (choice && keeps(choice.whenTrue, node)) slot.fallBackTo(literalValue(choice.whenFalse, checker));
  if (slot.location !== 'body' && isCondition(node)) slot.optional = true;
}

export function isFallback({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return [
    Kind.BarBarToken,
    Kind.QuestionQuestionToken,
    Kind.BarBarEqualsToken,
    Kind.QuestionQuestionEqualsToken,
  ].includes(kind);
}

/** Whether an expression is the value itself, or the value as a number. */
function keeps(expression: ts.Expression, value: ts.Node): boolean {
  const converted = ts.isCallExpression(expression) && CONVERSIONS.has(expression.expression.getText());
  const kept = converted ? expression.arguments[0] : expression;
  return kept?.getText().replace(/^\+| as \w+$/g, '') === value.getText();
}

function isCondition(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === node);
}

function hintOf(node: ts.Node, slot: Slot, checker: ts.TypeChecker): Hint | undefined {
  const { parent } = node;
  if (ts.isCallExpression(parent) && parent.arguments[0] === node) {
    const callee = parent.expression.getText();
    if (callee === 'Array.isArray') return isNegated(parent) && refuses(parent) ? 'array' : 'mixed';
    const hint = CONVERSIONS.get(callee);
    return hint && isNumberTest(parent.parent) && !refuses(parent) ? 'mixed' : hint;
  }
  if (ts.isPrefixUnaryExpression(parent))
    return parent.operator === Kind.ExclamationToken ? undefined : 'number';
  if (ts.isTypeOfExpression(parent)) return typeofHint(parent, checker);
  if (!ts.isBinaryExpression(parent)) return undefined;

  const operator = parent.operatorToken.kind;
  const other = parent.left === node ? parent.right : parent.left;
  if (operator === Kind.InstanceOfKeyword) return /^(File|Blob)$/.test(other.getText()) ? 'file' : undefined;
  if (ARITHMETIC.has(operator)) return 'number';
  if (!EQUALITY.has(operator) && !ORDER.has(operator)) return undefined;
  const compared = literalValue(other, checker);
  if (typeof compared === 'number') return 'number';
  if (typeof compared === 'boolean') return 'boolean';
  if (typeof compared !== 'string' || /^\d*$/.test(compared)) return undefined;
  return slot.location !== 'body' && /^(true|false)$/.test(compared) ? 'boolean' : 'string';
}

/** `typeof x !== 'string'` before a refusal gives the type. Any other test shows that there are several. */
function typeofHint({ parent }: ts.TypeOfExpression, checker: ts.TypeChecker): Hint | undefined {
  if (!ts.isBinaryExpression(parent)) return undefined;
  const name = literalValue(parent.right, checker);
  if (name !== 'string' && name !== 'number' && name !== 'boolean') return undefined;
  return parent.operatorToken.getText().startsWith('!') && refuses(parent) ? name : 'mixed';
}

function isNegated({ parent }: ts.Node): boolean {
  return ts.isPrefixUnaryExpression(parent) && parent.operator === Kind.ExclamationToken;
}

function isNumberTest(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /\bis(NaN|Finite|Integer)$/.test(node.expression.getText());
}

/** Whether a test is part of an `if` that ends the request with an error. */
function refuses(test: ts.Node): boolean {
  const statement = ts.findAncestor(test, ts.isStatement);
  return (
    !!statement &&
    ts.isIfStatement(statement) &&
    /\bthrow\b|\b4\d\d\b|error|bad_?request/i.test(statement.thenStatement.getText())
  );
}
