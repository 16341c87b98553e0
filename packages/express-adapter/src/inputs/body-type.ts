import { peek, type AppFunction, type RouteFacts } from '@x/scanner';

const JSON_PARSER: RouteFacts = { source: 'validator' };
const FORM_PARSER: RouteFacts = { source: 'validator' };

/** body-parser's functions, by name. They fill the body, and don't show that a route takes one. */
const PARSERS = new Map<unknown, RouteFacts>([
  ['jsonParser', JSON_PARSER],
  ['urlencodedParser', FORM_PARSER],
]);

/** As in `express.json()(req, res, next)`. */
const MAKES_JSON_PARSER = /json\)?\([^()]*\)\(/;

export function parserFacts(middleware: object): RouteFacts | undefined {
  return PARSERS.get(peek(middleware, 'name'));
}

/** Settles the body's media type from the parsers that were recognized among a route's functions. */
export function withBodyType(facts: readonly RouteFacts[], functions: readonly AppFunction[]): RouteFacts[] {
  const others = facts.filter((each) => each !== JSON_PARSER && each !== FORM_PARSER);
  const parsesFormsOnly =
    facts.includes(FORM_PARSER) &&
    !facts.includes(JSON_PARSER) &&
    !functions.some((fn) => MAKES_JSON_PARSER.test(Function.prototype.toString.call(fn)));
  return parsesFormsOnly
    ? [...others, { source: 'validator', bodyType: 'application/x-www-form-urlencoded' }]
    : others;
}
