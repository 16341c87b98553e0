import ts from 'typescript';
import { literalValue } from '../types/literal-value';
import { bodyOf, parametersOf } from './callee-of';
import { declareType } from './declare-type';
import type { Findings } from './findings';
import { followValue } from './follow-value';
import { memberOf } from './member-of';
import { keyOf, namesOf } from './names-of';
import { dataIn, without, type Value } from './value';

const MAX_DEPTH = 5;
const MAX_CALLS = 300;

/** Where a function was called from. */
interface Caller {
  trace: Trace;
  call: ts.Node;
}

/**
 * One pass through one function, in the order that it runs. It knows which variables hold something of the
 * request, and follows each use of them.
 */
export class Trace {
  readonly #variables = new Map<ts.Symbol, Value[]>();
  /** The variables' names, so that the compiler is asked about few identifiers. */
  readonly #names = new Set<string>();
  readonly #depth: number;
  readonly #calls: { count: number };

  constructor(
    readonly fn: ts.SignatureDeclaration,
    readonly checker: ts.TypeChecker,
    readonly findings: Findings,
    readonly role: 'middleware' | 'handler',
    readonly caller?: Caller,
  ) {
    this.#depth = caller ? caller.trace.#depth + 1 : 0;
    this.#calls = caller ? caller.trace.#calls : { count: 0 };
  }

  /** Starts a pass through a function that this one calls, unless that goes too far. */
  enter(fn: ts.SignatureDeclaration, call: ts.Node): Trace | undefined {
    if (this.#depth >= MAX_DEPTH || this.#isInside(fn) || ++this.#calls.count > MAX_CALLS) return undefined;
    return new Trace(fn, this.checker, this.findings, this.role, { trace: this, call });
  }

  #isInside(fn: ts.SignatureDeclaration): boolean {
    return this.fn === fn || (!!this.caller && this.caller.trace.#isInside(fn));
  }

  run(): void {
    const body = bodyOf(this.fn);
    if (body) this.#visit(body);
  }

  /** Gives a value to a variable or a parameter, with the type and the default that it declares. */
  assign(
    target: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
    value: Value | undefined,
  ): void {
    if (!value) return;
    const type = ts.isBindingElement(target) ? undefined : (target.type ?? ts.getJSDocType(target));
    if (type) declareType(value, type, this, ts.isParameter(target) && !!this.caller);
    if (value.kind === 'data' && target.initializer && !ts.isVariableDeclaration(target)) {
      value.slot.fallBackTo(literalValue(target.initializer, this.checker));
    }
    this.bind(target.name, value);
  }

  bind(name: ts.BindingName, value: Value): void {
    if (ts.isObjectBindingPattern(name)) this.#destructure(name, value);
    else if (ts.isIdentifier(name)) {
      const symbol = this.checker.getSymbolAtLocation(name);
      if (symbol) this.#variables.set(symbol, [...(this.#variables.get(symbol) ?? []), value]);
      this.#names.add(name.text);
    } else if (value.kind === 'data') {
      for (const element of name.elements.filter((each) => ts.isBindingElement(each))) {
        this.assign(element, element.dotDotDotToken ? value : dataIn(value.slot.item()));
      }
    }
  }

  /** The field names that an expression stands for, also where it is a parameter, as in `read(query, 'page')`. */
  namesOf(node: ts.Expression): string[] {
    const index = parametersOf(this.fn).findIndex(({ name }) => name.getText() === node.getText());
    const call = this.caller?.call;
    const given = call && ts.isCallExpression(call) ? call.arguments[index] : undefined;
    return given && this.caller ? this.caller.trace.namesOf(given) : namesOf(node, this.checker);
  }

  /** Records that a value went where it can't be followed. */
  lose(value: Value): void {
    if (value.kind === 'holder') this.lose(value.held);
    else if (value.kind === 'data') value.slot.isValueUsed = true;
    else if (value.kind === 'parsedUrl') this.findings.reach('query');
    else if (/^(context|request|honoRequest|fetchRequest)$/.test(value.kind)) this.findings.loseTrack();
  }

  #destructure(pattern: ts.ObjectBindingPattern, value: Value): void {
    const taken: string[] = [];
    for (const element of pattern.elements) {
      const key = keyOf(element.propertyName ?? element.name, this.checker);
      if (element.dotDotDotToken) this.assign(element, without(value, taken));
      else if (key === undefined) this.lose(value);
      else {
        taken.push(key);
        if (value.kind === 'data' && this.#isDiscarded(element)) value.slot.write(key);
        else this.assign(element, memberOf(value, key, this.findings));
      }
    }
  }

  /** In `const { role, ...allowed } = req.body`, a `role` that is never used is there to be dropped. */
  #isDiscarded({ name, parent }: ts.BindingElement): boolean {
    const hasRest = ts.isObjectBindingPattern(parent) && parent.elements.at(-1)?.dotDotDotToken;
    if (!ts.isIdentifier(name) || !hasRest) return false;
    const isUse = (node: ts.Node): boolean =>
      ts.isIdentifier(node) ? node.text === name.text && isReference(node) : !!ts.forEachChild(node, isUse);
    return !isUse(this.fn);
  }

  #visit(node: ts.Node): void {
    if (ts.isIdentifier(node)) {
      for (const value of this.#valuesOf(node)) followValue(node, value, this);
    } else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      this.#visitAssignment(node);
    } else if (!ts.isTypeNode(node)) {
      ts.forEachChild(node, (child) => this.#visit(child));
    }
  }

  /** The right side runs first, and a variable no longer holds what it did, as after `req = matchedData(req)`. */
  #visitAssignment({ left, right }: ts.BinaryExpression): void {
    const symbol = ts.isIdentifier(left) ? this.checker.getSymbolAtLocation(left) : undefined;
    const before = (symbol && this.#variables.get(symbol)?.length) ?? 0;
    this.#visit(right);
    if (symbol) this.#variables.set(symbol, this.#variables.get(symbol)?.slice(before) ?? []);
    else this.#visit(left);
  }

  #valuesOf(node: ts.Identifier): Value[] {
    if (!this.#names.has(node.text) || !isReference(node)) return [];
    const { parent } = node;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(node);
    return (symbol && this.#variables.get(symbol)) ?? [];
  }
}

/** Whether an identifier uses a variable, and does not declare one or name a property. */
function isReference(node: ts.Identifier): boolean {
  const { name, propertyName } = node.parent as { name?: ts.Node; propertyName?: ts.Node };
  return ts.isShorthandPropertyAssignment(node.parent) || (name !== node && propertyName !== node);
}
