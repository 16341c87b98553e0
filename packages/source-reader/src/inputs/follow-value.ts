import ts from 'typescript';
import { declareType } from './declare-type';
import { followArgument, followMethod } from './follow-call';
import { memberOf } from './member-of';
import { keyOf, keysOf, namesOf } from './names-of';
import { isFallback, noteUse } from './note-use';
import type { Slot } from './slot';
import type { Trace } from './trace';
import { dataIn, without, type Value } from './value';

type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** Follows the value of an expression outwards, through whatever uses it. */
export function followValue(node: ts.Node, value: Value | undefined, trace: Trace): void {
  if (!value) return;
  const { parent } = node;
  if (value.kind === 'data') {
    noteUse(node, value.slot, trace.checker);
    if (isTruthTest(node)) return void (value.slot.isTested = true);
    value.slot.isValueUsed ||= !isHandedOn(node) && !isPart(value.slot, trace);
  }

  if (isTransparent(parent)) {
    const type = 'type' in parent ? parent.type : ts.getJSDocType(parent);
    if (type) declareType(value, type, trace);
    followValue(parent, value, trace);
  } else if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) {
    if (parent.expression === node) followAccess(parent, value, trace);
  } else if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    followArgument(parent, node, value, trace);
  } else if (ts.isVariableDeclaration(parent)) {
    trace.assign(parent, value);
  } else if (ts.isBinaryExpression(parent)) {
    followOperand(parent, node, value, trace);
  } else if (ts.isConditionalExpression(parent)) {
    if (parent.condition !== node) followValue(parent, value, trace);
  } else if (ts.isObjectLiteralExpression(parent.parent)) {
    followIntoObject(parent.parent, parent, value, trace);
  } else if (ts.isForOfStatement(parent) && value.kind === 'data') {
    const variable = ts.isVariableDeclarationList(parent.initializer) && parent.initializer.declarations[0];
    if (variable) trace.assign(variable, dataIn(value.slot.item()));
  } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const returnsToCaller = ts.findAncestor(parent, ts.isFunctionLike) === trace.fn;
    if (returnsToCaller && trace.caller) followValue(trace.caller.call, value, trace.caller.trace);
    else trace.lose(value);
  } else {
    trace.lose(value);
  }
}

function isTruthTest(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.expression.getText() === 'Boolean';
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (ts.isBinaryExpression(parent)) return parent.left === node && isAnd(parent);
  return ts.isIfStatement(parent) || (ts.isConditionalExpression(parent) && parent.condition === node);
}

/** Whether a value only moves here, to be followed or lost further on. */
function isHandedOn({ parent }: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return isFallback(parent) || isAnd(parent);
  const isStored = ts.isVariableDeclaration(parent) || ts.isObjectLiteralExpression(parent.parent);
  return isStored || isTransparent(parent) || ts.isCallExpression(parent);
}

/** Reading one field of the whole query says nothing of the others. */
function isPart(slot: Slot, { findings }: Trace): boolean {
  return findings.parts[slot.location] === slot;
}

function isAnd({ operatorToken }: ts.BinaryExpression): boolean {
  return operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
}

function isTransparent(
  node: ts.Node,
): node is
  | ts.ParenthesizedExpression
  | ts.AssertionExpression
  | ts.AwaitExpression
  | ts.NonNullExpression
  | ts.SatisfiesExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

function followAccess(access: Access, value: Value, trace: Trace): void {
  const { parent } = access;
  const names = ts.isPropertyAccessExpression(access)
    ? [access.name.text]
    : trace.namesOf(access.argumentExpression);
  if (ts.isCallExpression(parent) && parent.expression === access && names[0]) {
    followMethod(parent, names[0], value, trace);
  } else if (isWritten(access)) {
    for (const name of names) noteWrite(access, name, value, trace);
  } else if (value.kind === 'data' && names[0] === 'length') {
    value.slot.measured = true;
  } else {
    if (!names.length) trace.lose(value);
    for (const name of names) followValue(access, memberOf(value, name, trace.findings), trace);
  }
}

function isWritten(access: Access): boolean {
  const { parent } = access;
  if (ts.isDeleteExpression(parent)) return true;
  return (
    ts.isBinaryExpression(parent) &&
    parent.left === access &&
    parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  );
}

function noteWrite({ parent }: Access, name: string, value: Value, trace: Trace): void {
  const around = ts.findAncestor(parent, (node) => ts.isIfStatement(node) || node === trace.fn);
  if (value.kind === 'data') {
    const { slot, isCopy } = value;
    if (!isCopy) slot.changedInCopy.delete(name);
    else if (!slot.overwritten.has(name)) slot.changedInCopy.add(name);
    slot.write(name, around === trace.fn ? 'always' : 'sometimes');
    if (trace.role === 'middleware') slot.tidied.add(name);
  }
  // As in `req.body = { ...req.body, owner }`.
  const replaced = value.kind === 'request' && (name === 'body' || name === 'query');
  if (replaced) trace.findings.parts[name].changedInCopy.clear();
  if (replaced && ts.isBinaryExpression(parent) && ts.isObjectLiteralExpression(parent.right)) {
    for (const key of keysOf(parent.right, trace.checker)) trace.findings.parts[name].write(key);
  }
}

function followOperand(operation: ts.BinaryExpression, node: ts.Node, value: Value, trace: Trace): void {
  const { left, right, operatorToken } = operation;
  if (isFallback(operation) || (isAnd(operation) && right === node)) {
    followValue(operation, value, trace);
  } else if (operatorToken.kind === ts.SyntaxKind.EqualsToken) {
    if (ts.isIdentifier(left)) trace.bind(left, value);
    else if (!ts.isObjectLiteralExpression(left)) trace.lose(value);
    else for (const key of keysOf(left, trace.checker)) memberOf(value, key, trace.findings);
  } else if (operatorToken.kind === ts.SyntaxKind.InKeyword && right === node) {
    for (const name of namesOf(left, trace.checker)) memberOf(value, name, trace.findings);
  }
}

function followIntoObject(
  object: ts.ObjectLiteralExpression,
  member: ts.Node,
  value: Value,
  trace: Trace,
): void {
  const key = keyOf(object.properties.find((each) => each === member)?.name, trace.checker);
  if (key !== undefined) return followValue(object, { kind: 'holder', key, held: value }, trace);
  // Beside another spread, a field that is read later could have come from either.
  const isOnlySpread = object.properties.every((each) => each === member || !ts.isSpreadAssignment(each));
  if (ts.isSpreadAssignment(member) && isOnlySpread)
    followValue(object, without(value, keysOf(object, trace.checker)), trace);
  else trace.lose(value);
}
