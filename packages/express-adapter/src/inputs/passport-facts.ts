import { closureOf, peek, passportStrategyFacts, type AppFunction, type RouteFacts } from '@x/scanner';

/** What `passport.authenticate(name)` reads. It keeps Passport and the names in its closure. */
export function passportFacts(middleware: object): RouteFacts | undefined {
  if (typeof middleware !== 'function' || peek(middleware, 'name') !== 'authenticate') return undefined;
  const variables = closureOf(middleware as AppFunction);
  const names = variables?.get('name');
  // Of several strategies, any may take the request.
  return peek(names, 'length') === 1
    ? passportStrategyFacts(variables?.get('passport'), peek(names, 0))
    : undefined;
}
