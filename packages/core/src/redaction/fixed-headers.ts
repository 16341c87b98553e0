import { isRecord } from '../records';
import { REDACTED } from './redact-text';
import { spellingsOf } from './secrets';

/**
 * The key in a module's `metadata` of a function that gives the secrets which the module sends. A symbol
 * survives a copy of the module, and neither it nor a function's result is ever published or printed.
 */
export const SENT_SECRETS = Symbol.for('x-scan.sentSecrets');

/** A shorter value, such as `en` or `2`, guards nothing, and hiding it would garble every message. */
const SHORTEST_SECRET = 6;

/** The values of fixed headers, whatever their names, and the parts of them that an app may echo alone. */
export function findHeaderSecrets(headers: unknown): string[] {
  return Object.entries(isRecord(headers) ? headers : {})
    .flatMap(([name, value]) => splitCredentials(name, String(value).trim()))
    .filter(({ length }) => length >= SHORTEST_SECRET);
}

function splitCredentials(name: string, value: string): string[] {
  if (name.toLowerCase() === 'cookie') {
    return value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
  }
  const [, scheme = '', credential = ''] = /^([\w-]+) +(\S+)$/.exec(value) ?? [];
  if (scheme.toLowerCase() !== 'basic') return [value, credential];
  const [user = '', ...password] = Buffer.from(credential, 'base64').toString().split(':');
  // Some APIs take a key as the user name, with no password.
  return [credential, password.join(':') || user];
}

/**
 * Gives a function that copies a JSON value without the secrets, for showing to a caller. Unlike in a record,
 * only a whole secret is hidden: a caller whose guess at a part came back hidden could spell out the rest.
 */
export function concealer(secrets: readonly string[]): (value: unknown) => unknown {
  const longestFirst = [...new Set(secrets.flatMap(spellingsOf))].sort((a, b) => b.length - a.length);
  const concealText = (text: string): string =>
    longestFirst.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text);
  return function conceal(value): unknown {
    if (typeof value === 'string') return concealText(value);
    if (typeof value === 'number') return longestFirst.includes(String(value)) ? REDACTED : value;
    if (Array.isArray(value)) return value.map(conceal);
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [concealText(key), conceal(each)]));
  };
}
