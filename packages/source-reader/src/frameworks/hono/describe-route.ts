import { operationFacts, type InputLocation, type Route, type RouteFacts } from '@x/scanner';
import { dig, entriesOf, toPlain } from '../../evaluation/members';
import { Closure, Native, ObjectValue, Opaque, textOf, type Call, type Value } from '../../evaluation/values';
import { describeSchema } from '../../schemas/read-shape';
import type { Description } from '../framework';
import { REQUEST, schemaFacts, traceRequest, type Spelling } from '../trace-request';

const SPELLING: Spelling = {
  'c.req.json()': 'body',
  'c.req.raw.json()': 'body',
  'c.req.parseBody()': 'body',
  'c.req.query()': 'query',
  'c.req.queries()': 'query',
  'c.req.param()': 'path',
  'c.req.header()': 'header',
};

/** Hono's names for the parts of a request, and those of `createRoute`. */
const TARGETS = new Map<string | undefined, InputLocation>([
  ['json', 'body'],
  ['form', 'body'],
  ['query', 'query'],
  ['param', 'path'],
  ['params', 'path'],
  ['header', 'header'],
  ['headers', 'header'],
]);

/** What a route has been given. */
export interface Functions {
  own: Value[];
  /** The middleware of wider paths that runs ahead of them. */
  shared: Value[];
  /** What `createRoute` was given. */
  definition: Value;
}

export function describeRoute(route: Route, { own, shared, definition }: Functions, call: Call): Description {
  const context = (): Opaque => new Opaque(REQUEST, 'c');
  const traced = own.map((fn) =>
    traceRequest(fn, [context(), new Native(() => undefined)], SPELLING, route, call),
  );
  const packaged = [
    ...shared.filter((each) => each instanceof Opaque),
    ...traced.flatMap((each) => each.packaged),
  ];

  const validatorFacts = ({ name, args: [given, check] }: Opaque): RouteFacts[] => {
    const target = textOf(given);
    const location = TARGETS.get(target);
    if (!location || !/validator$/i.test(name)) return [];
    const facts =
      check instanceof Closure
        ? traceRequest(check, [new Opaque(REQUEST, 'value'), context()], { value: location }, route, call)
            .facts
        : [schemaFacts(location, check)];
    return facts.map((each) => ({ ...each, bodyType: bodyTypeOf(target, each) }));
  };
  const described = packaged.filter(({ name }) => name === 'describeRoute').map(({ args }) => args[0]);
  const handler = traced.at(-1)?.declaration;
  const facts = [
    ...(definition ? definitionFacts(definition) : []),
    ...packaged.flatMap(validatorFacts),
    ...traced.flatMap((each) => each.facts),
    // The description nearest to the handler is the most specific.
    ...described.toReversed().map((each) => operationFacts(Object(toPlain(each, describeSchema)) as object)),
  ];
  // A route that takes both JSON and a form is sent JSON.
  if (facts.some(({ bodyType }) => bodyType === 'application/json'))
    facts.unshift({ source: 'validator', bodyType: 'application/json' });
  return { facts, handler, middleware: traced.slice(0, -1).flatMap(({ declaration }) => declaration ?? []) };
}

function bodyTypeOf(target: string | undefined, { inputs }: RouteFacts): string | undefined {
  if (target !== 'form') return target === 'json' ? 'application/json' : undefined;
  return JSON.stringify(inputs).includes('"format":"binary"')
    ? 'multipart/form-data'
    : 'application/x-www-form-urlencoded';
}

/** `OpenAPIHono` enforces the schemas under a definition's `request`. The rest is an OpenAPI operation. */
function definitionFacts(definition: Value): RouteFacts[] {
  const request = dig(definition, 'request');
  const parts = entriesOf(request).flatMap(([target, schema]) => {
    const location = TARGETS.get(target);
    return location && schema && !Array.isArray(schema) ? [schemaFacts(location, schema)] : [];
  });
  const bodies = entriesOf(dig(request, 'body', 'content'))
    .filter(([type, media]) => /json|form/.test(type) && dig(media, 'schema') instanceof Opaque)
    .map(([bodyType, media]) => ({ ...schemaFacts('body', dig(media, 'schema')), bodyType }));
  const stated = entriesOf(definition).filter(([key]) => key !== 'request' && key !== 'middleware');
  const operation = new ObjectValue({ requestBody: dig(request, 'body'), ...Object.fromEntries(stated) });
  return [...parts, ...bodies.slice(0, 1), operationFacts(toPlain(operation, describeSchema) as object)];
}
