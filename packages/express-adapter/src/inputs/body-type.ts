import {
  bodyParserFacts,
  readBodyParser,
  type AppFunction,
  type BodyParser,
  type Route,
  type RouteFacts,
} from '@x/scanner';

/** A parser fills the body, and doesn't show that a route takes one. A route's parsers are weighed together. */
const pending = new WeakMap<RouteFacts, { middleware: object; parser: BodyParser }>();

/** As in `express.json()(req, res, next)`. */
const MAKES_JSON_PARSER = /json\)?\([^()]*\)\(/;

/** A stand-in for a body parser, which `withBodyType` replaces. */
export function parserFacts(middleware: object): RouteFacts | undefined {
  const parser = readBodyParser(middleware);
  if (!parser) return undefined;
  const standIn: RouteFacts = { source: 'validator' };
  pending.set(standIn, { middleware, parser });
  return standIn;
}

/** Settles the body's media type from the parsers that were recognized among a route's functions. */
export function withBodyType(
  facts: readonly RouteFacts[],
  { handlers }: Route,
  shared: readonly AppFunction[],
): RouteFacts[] {
  const others = facts.filter((each) => !pending.has(each));
  const parsers = facts
    .flatMap((each) => pending.get(each) ?? [])
    .map(({ middleware, parser }): BodyParser => ({
      ...parser,
      isOwn: handlers.some((fn) => fn === middleware),
    }));
  const makesJsonParser = (fn: AppFunction): boolean =>
    MAKES_JSON_PARSER.test(Function.prototype.toString.call(fn));
  const lacksJson = parsers.length > 0 && !parsers.some(({ kind }) => kind === 'json');
  if (lacksJson && [...shared, ...handlers].some(makesJsonParser)) parsers.push({ kind: 'json' });
  return [...others, ...bodyParserFacts(parsers, others)];
}
