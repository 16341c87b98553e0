// Passport keeps its strategies, and they keep their settings, in private fields. There is no public way to ask.
import type { JsonSchema } from '@x/core';
import type { RouteFacts } from '../route-facts';
import { peek } from './peek';

const TEXT: JsonSchema = { type: 'string' };

/**
 * What the named strategy of a Passport instance reads from a request, of which the handler shows no sign.
 * Nothing for a strategy that is neither local nor OAuth.
 *
 * @example
 * passportStrategyFacts(passport, 'local'); // a body with username and password
 */
export function passportStrategyFacts(passport: unknown, name: unknown): RouteFacts | undefined {
  const strategy = typeof name === 'string' ? peek(passport, '_strategies', name) : name;
  const credentials = ['_usernameField', '_passwordField']
    .map((key) => peek(strategy, key))
    .filter((field) => typeof field === 'string');
  if (credentials.length) return loginFacts(credentials);
  if (peek(strategy, '_oauth2')) return callbackFacts({ code: TEXT, state: TEXT });
  return peek(strategy, '_oauth') ? callbackFacts({ oauth_token: TEXT, oauth_verifier: TEXT }) : undefined;
}

function loginFacts(credentials: readonly string[]): RouteFacts {
  // A field such as `user[email]` lies in an object.
  const fields = credentials.map((field): [string, JsonSchema] => {
    const [name = field, inner] = field.split('[');
    return [name, inner ? {} : TEXT];
  });
  const properties = Object.fromEntries(fields);
  const required = Object.keys(properties);
  return {
    source: 'validator',
    inputs: { body: { type: 'object', properties, required, additionalProperties: true } },
  };
}

/** They are optional, as the same middleware starts a login when they are missing. */
function callbackFacts(properties: Record<string, JsonSchema>): RouteFacts {
  return {
    source: 'validator',
    inputs: { query: { type: 'object', properties, additionalProperties: true } },
  };
}
