import {
  bodyParserFacts,
  validatorChainFacts,
  type InputLocation,
  type Route,
  type RouteFacts,
} from '@x/scanner';
import { entriesOf } from '../../evaluation/members';
import { ObjectValue, Opaque, textOf, UNKNOWN, type Call, type Value } from '../../evaluation/values';
import { readParserCall } from '../../libraries/body-parsers';
import { readChains } from '../../libraries/express-validator';
import { strategyFacts } from '../../libraries/passport';
import { tsoaFacts } from '../../libraries/tsoa';
import { uploadFacts } from '../../libraries/uploads';
import type { Description } from '../framework';
import { REQUEST, schemaFacts, traceRequest, type Spelling, type Traced } from '../trace-request';

const SPELLING: Spelling = {
  'req.params': 'path',
  'req.query': 'query',
  'req.body': 'body',
  'req.headers': 'header',
};

/** Packages whose middleware uses no field of a body. */
const BLIND =
  /^(express|body-parser|cors|helmet|compression|morgan|cookie-parser|express-(jwt|validator))$|limit|slow-down|async|session/;

/** What a route has been given. */
export interface Functions {
  own: Value[];
  /** Those that were given to `use` above it. */
  shared: Value[];
  /** Passport's strategies, by name. */
  strategies: ReadonlyMap<string, Opaque>;
}

/** What `use` was given is the same for many routes. */
const tracedOnce = new WeakMap<object, Traced>();

export function describeRoute(route: Route, { own, shared, strategies }: Functions, call: Call): Description {
  const trace = (fn: Value): Traced => {
    const args = [new Opaque(REQUEST, 'req'), new Opaque('#response'), new Opaque('#next')];
    return traceRequest(fn, args, SPELLING, route, call);
  };
  const traceShared = (fn: Value): Traced => {
    const traced = tracedOnce.get(Object(fn) as object) ?? trace(fn);
    tracedOnce.set(Object(fn) as object, traced);
    return traced;
  };
  const traced = own.map(trace);
  const all = [...shared.map(traceShared), ...traced];
  const packaged = all.flatMap((each) => each.packaged);
  const chains = packaged.flatMap(readChains);
  const parsers = packaged.flatMap((each) =>
    readParserCall(each).map((parser) => ({ ...parser, isOwn: own.includes(each) })),
  );
  const facts: RouteFacts[] = [
    ...(chains.length ? [validatorChainFacts(chains, route)] : []),
    ...all.flatMap((each) => each.facts),
    ...packaged.flatMap((each) => middlewareFacts(each, strategies)),
  ];
  facts.push(...bodyParserFacts(parsers, facts));
  const middleware = traced.slice(0, -1);
  return {
    facts,
    handler: traced.at(-1)?.declaration,
    middleware: middleware.flatMap(({ declaration }) => declaration ?? []),
    mayReadBody: middleware.some(
      ({ declaration, packaged: [first] }) => !declaration && !BLIND.test((first ?? UNKNOWN).origin),
    ),
  };
}

function middlewareFacts(middleware: Opaque, strategies: Functions['strategies']): RouteFacts[] {
  const { origin, name, args } = middleware;
  const [first, second] = args;
  if (origin === 'multer' && middleware.calls().length > 1) return [uploadFacts(name, args)];
  if (name === 'getValidatedArgs') return tsoaFacts(middleware);
  if (origin === 'passport' && name === 'authenticate') {
    // A strategy that is set up out of sight is most likely the package of its name.
    const strategy = strategies.get(textOf(first) ?? '') ?? new Opaque(`passport-${textOf(first)}`);
    return strategyFacts(strategy, strategy.args[0]);
  }
  if (origin.startsWith('express-validator') || !/valid|celebrate|zod|joi|yup/.test(origin)) return [];
  // As in `validator.query(schema)`, or else `celebrate({ [Segments.QUERY]: schema })`.
  const named = locationIn(name);
  if (named) return [schemaFacts(named, first, second)];
  return (first instanceof ObjectValue ? entriesOf(first) : []).flatMap(([key, schema]) => {
    const location = locationIn(key);
    return location && schema ? [schemaFacts(location, schema, second)] : [];
  });
}

function locationIn(name: string): InputLocation | undefined {
  return SPELLING[`req.${/(params|query|body|headers)$/.exec(name.toLowerCase())?.[1]}`];
}
