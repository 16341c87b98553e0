import ts from 'typescript';
import { exportedName } from '../types/decorator-calls';
import { bodyOf, calleeOf, parametersOf } from './callee-of';
import { declareType } from './declare-type';
import { followValue } from './follow-value';
import { memberOf } from './member-of';
import { methodResults } from './method-results';
import { keysOf, namesOf } from './names-of';
import type { Trace } from './trace';
import { dataIn, without, type Value } from './value';

type Call = ts.CallExpression | ts.NewExpression;

/** Library functions that take the request, and read neither its query nor its body. */
const BLIND =
  /^((get|set|delete)(Signed)?Cookie|env|getConnInfo|getClientIp|getAuth|stream(SSE|Text)?|validationResult|(start|end)Time|log|debug|info|warn|error)$/;
const CARRIES_CREDENTIALS = /jwt|bearer|token|key|basic|digest|session|local/i;
const TAKES_ITEMS = /^(map|flatMap|forEach|filter|find|findIndex|some|every|reduce)$/;

/** Follows a call of one of the value's methods. */
export function followMethod(call: ts.CallExpression, method: string, value: Value, trace: Trace): void {
  const [first] = call.arguments;
  if (value.kind === 'data' && first && (method === 'then' || TAKES_ITEMS.test(method))) {
    const given = method === 'then' ? value : dataIn(value.slot.item());
    const callback = ts.isFunctionLike(first) ? first : undefined;
    const parameter = callback?.parameters[method === 'reduce' ? 1 : 0];
    // The pass comes to the callback's body next.
    if (parameter) trace.assign(parameter, given);
  }
  const names = value.kind === 'data' && method !== 'hasOwnProperty' ? [] : namesOf(first, trace.checker);
  if (method === 'hasOwnProperty') for (const name of names) memberOf(value, name, trace.findings);

  for (const result of methodResults(value, { method, node: call, names }, trace.findings)) {
    const type = call.typeArguments?.[0];
    if (result && type) declareType(result, type, trace);
    followValue(call, result, trace);
  }
}

/** Follows a value into the function that it is handed to. */
export function followArgument(call: Call, argument: ts.Node, value: Value, trace: Trace): void {
  const index = call.arguments?.findIndex((each) => each === argument) ?? -1;
  if (index < 0) return;
  const name = exportedName(call.expression, trace.checker);
  if (followKnownFunction(call, name, index, value, trace)) return;

  const callee = calleeOf(call.expression, trace.checker, ts.isNewExpression(call));
  if (!callee) {
    if (BLIND.test(name) || (name === 'matchedData' && trace.findings.validated)) return;
    // As in `passport.authenticate('jwt')(req, res, next)`: it is judged like any library's middleware.
    const runsMiddleware =
      trace.role === 'middleware' &&
      ts.isCallExpression(call.expression) &&
      !redirectsToLogin(call.expression, trace);
    if (runsMiddleware && value.kind === 'request') trace.findings.reach('body');
    else trace.lose(value);
    return;
  }
  const parameter = parametersOf(callee)[index];
  const inner = parameter && !parameter.dotDotDotToken ? trace.enter(callee, call) : undefined;
  if (parameter) inner?.assign(parameter, value);
  inner?.run();
  const isKept = parameter && ts.isParameterPropertyDeclaration(parameter, callee);
  if (!inner || !bodyOf(callee) || isKept) trace.lose(value);
}

/** As `passport.authenticate('google')` does. The provider's answer comes back in the query. */
function redirectsToLogin(
  { expression, arguments: [strategy] }: ts.CallExpression,
  { checker }: Trace,
): boolean {
  const names = exportedName(expression, checker) === 'authenticate' ? namesOf(strategy, checker) : [];
  return names.some((name) => !CARRIES_CREDENTIALS.test(name));
}

/** Handles the built-in and lodash functions that copy, pick from or change their argument. */
function followKnownFunction(call: Call, name: string, index: number, value: Value, trace: Trace): boolean {
  const { checker, findings } = trace;
  const others = call.arguments?.slice(1) ?? [];
  const names = (): string[] => others.flatMap((each) => namesOf(each, checker));
  if (index > 0) return false;

  if (value.kind === 'url') {
    if (name === 'URL') followValue(call, { kind: 'parsedUrl' }, trace);
    else if (name === 'parse' || name === 'fetch') findings.reach('query');
    return true;
  }
  if (value.kind === 'lookup' && name === 'fromEntries') followValue(call, dataIn(value.slot), trace);
  else if (name === 'pick' && names().length) for (const path of names()) readPath(value, path, trace);
  else if (name === 'omit' && names().length) followValue(call, without(value, names()), trace);
  else if (/^(_|lodash)\.get$/.test(call.expression.getText()))
    for (const path of namesOf(others[0], checker)) followValue(call, readPath(value, path, trace), trace);
  else if (value.kind !== 'data') return false;
  else if (name === 'hasOwn') for (const key of names()) memberOf(value, key, findings);
  else if (/^(structuredClone|cloneDeep|clone)$/.test(name)) followValue(call, value, trace);
  else if (name === 'String' && value.slot.location !== 'body') followValue(call, value, trace);
  else if (name === 'assign') {
    const keys = others.filter(ts.isObjectLiteralExpression).flatMap((object) => keysOf(object, checker));
    for (const key of keys) value.slot.write(key);
  } else return false;
  return true;
}

function readPath(value: Value, path: string, { findings }: Trace): Value | undefined {
  const keys = path.replace(/\[.*/, '').split('.');
  const read = keys.reduce<Value | undefined>((owner, key) => owner && memberOf(owner, key, findings), value);
  return path.includes('[') ? undefined : read;
}
