import type { JsonSchema } from '@x/core';
import type { InputLocation, Route, RouteFacts } from '@x/scanner';
import ts from 'typescript';
import type { RouteSite } from '../route-site';
import { declareArguments } from './declare-type';
import { Findings } from './findings';
import { replySchema, returnSchema } from './output-schema';
import { partSchemas } from './part-schemas';
import { Trace } from './trace';
import { traceExpressFunction, traceHonoFunction, validatorTarget } from './trace-function';
import { traceNestMethod } from './trace-nest-method';
import { unreachedParts } from './unreached-parts';

type Inputs = Partial<Record<InputLocation, JsonSchema>>;

const TRACERS = new Map([
  ['express', traceExpressFunction],
  ['hono', traceHonoFunction],
  ['nest', traceNestMethod],
]);

/** What a route's declared types and plain reads say about its inputs and its output. */
export function inputFacts(
  site: RouteSite,
  route: Route,
  framework: string,
  checker: ts.TypeChecker,
): RouteFacts[] {
  const tracer = TRACERS.get(framework);
  if (!tracer) return [];
  const findings = new Findings(
    route.facts?.some(({ source, inputs }) => source === 'validator' && inputs) ?? false,
  );
  const generics = framework === 'express' ? (site.registration?.typeArguments ?? []) : [];
  declareArguments(
    generics.map((node) => checker.getTypeFromTypeNode(node)),
    { checker, findings },
  );
  for (const fn of middlewareOf(site, checker)) tracer(new Trace(fn, checker, findings, 'middleware'));
  findings.leaveMiddleware(route.method);
  if (site.handler) tracer(new Trace(site.handler, checker, findings, 'handler'));

  const [declared, read]: [Inputs, Inputs] = [{}, {}];
  for (const part of Object.values(findings.parts)) {
    for (const name of part.tidied) part.fields.delete(name);
    const { types, handler } = partSchemas(part, checker);
    if (types) declared[part.location] = types;
    if (handler) read[part.location] = handler;
  }
  if (findings.bodyFormat === 'text') read.body ??= { type: 'string' };
  for (const location of unreachedParts(site, route, findings)) {
    if (!declared[location]) read[location] = { type: 'object', properties: {} };
  }

  const returned = framework === 'nest' && site.handler ? returnSchema(site.handler, checker) : undefined;
  const output = returned ?? replySchema(findings, checker);
  const bodyType = bodyTypeOf(findings, [declared.body, read.body]);
  const facts: RouteFacts[] = [
    { source: 'types', inputs: declared, ...(output && { output }) },
    { source: 'handler', inputs: read, ...(bodyType && { bodyType }) },
  ];
  return facts.filter((each) => each.output ?? Object.keys(each.inputs ?? {}).length);
}

/** The route's middleware, with the callbacks that it gives to Hono's `validator()`. */
function middlewareOf(
  { middleware, registration }: RouteSite,
  checker: ts.TypeChecker,
): Set<ts.SignatureDeclaration> {
  const validators = registration?.arguments
    .filter(ts.isCallExpression)
    .filter((call) => validatorTarget(call, checker));
  const callbacks = validators?.flatMap((call) =>
    call.arguments.filter((each) => ts.isArrowFunction(each) || ts.isFunctionExpression(each)),
  );
  return new Set([...(callbacks ?? []), ...middleware]);
}

function bodyTypeOf(
  { bodyFormat }: Findings,
  bodies: readonly (JsonSchema | undefined)[],
): string | undefined {
  const fields = bodies.flatMap((body) => Object.values(body?.properties ?? {}));
  if (fields.some((field) => (field.items ?? field).format === 'binary')) return 'multipart/form-data';
  if (bodyFormat === 'form') return 'application/x-www-form-urlencoded';
  return bodyFormat === 'text' && !fields.length ? 'text/plain' : undefined;
}
