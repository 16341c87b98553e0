import ts from 'typescript';
import { exportedName } from '../types/decorator-calls';
import { parametersOf } from './callee-of';
import { declarePart, declareRequest } from './declare-type';
import { HONO_TARGETS } from './method-results';
import { namesOf } from './names-of';
import type { Trace } from './trace';
import { dataIn } from './value';

/** Traces Express middleware or a handler from its `req` and `res`. */
export function traceExpressFunction(trace: Trace): void {
  const { fn, checker } = trace;
  const parameters = parametersOf(fn);
  // Error middleware takes the error first.
  const [request, response] = parameters.length === 4 ? parameters.slice(1) : parameters;
  if (request?.dotDotDotToken || /\barguments\b/.test(fn.getText())) trace.findings.loseTrack();

  const handlerType = declaredTypeOf(fn);
  if (handlerType) declareRequest(handlerType, trace);
  if (request) trace.assign(request, { kind: 'request' });
  if (response) trace.assign(response, { kind: 'response' });

  // What syntax can't show, such as a wrapper's generics, the compiler may know.
  for (const location of ['body', 'query'] as const) {
    const part = request && checker.getTypeAtLocation(request).getProperty(location);
    // A destructuring implies a type of its own, whose properties are declared nowhere.
    if (part?.declarations?.some(ts.isPropertySignature))
      declarePart(location, checker.getTypeOfSymbol(part), trace);
  }
  trace.run();
}

/** Traces Hono middleware or a handler from its `c`, or the callback of `validator('json', …)` from its value. */
export function traceHonoFunction(trace: Trace): void {
  const [first, second] = parametersOf(trace.fn);
  const target = validatorTarget(trace.fn.parent, trace.checker);
  const location = HONO_TARGETS.get(target ?? '');
  const context = target ? second : first;
  if (target === 'form') trace.findings.bodyFormat = 'form';
  if (location && first && isPlainValidator(trace.fn.parent, trace.checker))
    trace.assign(first, dataIn(trace.findings.reach(location)));
  if (context?.dotDotDotToken) trace.findings.loseTrack();
  else if (context) trace.assign(context, { kind: 'context' });
  trace.run();
}

/** The part that a call such as `zValidator('query', …)` checks. */
export function validatorTarget(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  const validates = ts.isCallExpression(node) && /validator$/i.test(exportedName(node.expression, checker));
  return validates ? namesOf(node.arguments[0], checker)[0] : undefined;
}

/** Others, such as `zValidator`, give their callback a result and not the value. */
function isPlainValidator(node: ts.Node, checker: ts.TypeChecker): boolean {
  return (
    ts.isCallExpression(node) &&
    node.arguments.length === 2 &&
    exportedName(node.expression, checker) === 'validator'
  );
}

/** The type in `const list: RequestHandler<…> = wrap(fn)`, in a cast, or in a `@type` tag. */
function declaredTypeOf(node: ts.Node): ts.TypeNode | undefined {
  const { parent } = node;
  const tagged = ts.getJSDocType(node);
  if (tagged) return tagged;
  if (ts.isParenthesizedExpression(parent) || (ts.isCallExpression(parent) && parent.arguments.length === 1))
    return declaredTypeOf(parent);
  if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) return parent.type;
  return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)
    ? (parent.type ?? ts.getJSDocType(parent))
    : undefined;
}
