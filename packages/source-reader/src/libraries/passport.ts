import { passportStrategyFacts, type RouteFacts } from '@x/scanner';
import { dig } from '../evaluation/members';
import { Opaque, textOf, type Value } from '../evaluation/values';

const OAUTH =
  /^passport-(oauth2|google|github|gitlab|facebook|discord|microsoft|linkedin|auth0|openidconnect|slack)/;

/** What one of Passport's strategies reads, from the package that it comes from and the options that it gets. */
export function strategyFacts(strategy: Value, options: Value): RouteFacts[] {
  const origin = strategy instanceof Opaque ? strategy.origin : '';
  const field = (name: string): string => textOf(dig(options, `${name}Field`)) ?? name;
  // The scanner reads these fields from a running strategy.
  const local = { _usernameField: field('username'), _passwordField: field('password') };
  const standIn = origin === 'passport-local' ? local : { _oauth2: OAUTH.test(origin) };
  return [passportStrategyFacts(undefined, standIn) ?? []].flat();
}

/** The name that a strategy has unless it is given one. */
export function defaultStrategyName(strategy: Value): string | undefined {
  return strategy instanceof Opaque ? /^passport-([a-z]+)/.exec(strategy.origin)?.[1] : undefined;
}
