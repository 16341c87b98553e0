import { validateHeaderName, validateHeaderValue } from 'node:http';
import { resolve } from 'node:path';
import type { JsonSchema } from '@x/core';
import { UsageError } from '../cli-error';
import { didYouMean } from '../text/did-you-mean';

/** How the text of a flag, a variable or a config file becomes a value. Values must survive JSON. */
export interface ValueType<Value> {
  /** Takes one text for each use of the flag. It throws a `UsageError` that says what is wrong with one. */
  parse(texts: readonly string[], folder?: string): Value;
  /** What one text looks like in a config file. The default is a string or a number. */
  schema?: JsonSchema;
  /** Added to the help line. */
  hint?: string;
  /** Each use of the flag, or line of the variable, adds to the value. */
  repeats?: boolean;
  /** The value maps names to texts. Weaker sources keep the names that stronger ones leave out. */
  merges?: boolean;
}

/** The longest delay that a timer holds. */
const MAX_SECONDS = 2_000_000;

const TEXT: JsonSchema = { type: 'string' };

function single<Value>(
  parse: (text: string, folder?: string) => Value,
  schema?: JsonSchema,
): ValueType<Value> {
  return { parse: (texts, folder) => parse(texts.at(-1) ?? '', folder), schema };
}

function refuse(text: string, expected: string, advice = ''): never {
  throw new UsageError(`${JSON.stringify(text)} is not ${expected}.${advice}`);
}

export const text = single((given) => given.trim() || refuse(given, 'a value'), TEXT);

/** It is made absolute at once, since the app runs in a folder of its own. */
export const path = single(
  (given, folder = '.') => resolve(folder, given.trim() ? given : refuse(given, 'a path')),
  TEXT,
);

export const toggle = single(
  (given) => {
    if (/^(1|true|yes|on)$/i.test(given)) return true;
    return /^(0|false|no|off)$/i.test(given) ? false : refuse(given, 'true or false');
  },
  { type: 'boolean' },
);

export const port = single(
  (given) =>
    /^\d+$/.test(given) && Number(given) <= 65_535 ? Number(given) : refuse(given, 'a port from 0 to 65535'),
  { type: 'integer', minimum: 0, maximum: 65_535 },
);

export const count = single(
  (given) => (/^[1-9]\d{0,14}$/.test(given) ? Number(given) : refuse(given, 'a whole number above 0')),
  { type: 'integer', minimum: 1 },
);

export const seconds = single(
  (given) =>
    /^\d*\.?\d+$/.test(given) && Number(given) > 0 && Number(given) <= MAX_SECONDS
      ? Number(given)
      : refuse(given, `a number of seconds above 0 and up to ${MAX_SECONDS}`),
  { type: 'number', exclusiveMinimum: 0, maximum: MAX_SECONDS },
);

const BYTES_PER_UNIT: Record<string, number> = { '': 1, kb: 1e3, mb: 1e6, kib: 2 ** 10, mib: 2 ** 20 };

export const bytes = single((given) => {
  const [, amount = '', unit = ''] = /^(\d*\.?\d+) ?([km]i?b)?$/.exec(given.toLowerCase()) ?? [];
  return (
    Math.floor(Number(amount) * (BYTES_PER_UNIT[unit] ?? 0)) ||
    refuse(given, 'a size, such as 50000, 100KB or 2MiB')
  );
});

export const idPrefix = single(
  (given) =>
    /^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*$/.test(given)
      ? given
      : refuse(given, 'the start of an ID', ' Use lower-case words joined by dots, such as shop.v2.'),
  TEXT,
);

/** Where an app is running, with no slash at the end. The text is never repeated, since it may hold a secret. */
export const baseUrl = single((given) => {
  const fault = findUrlFault(given.trim());
  if (fault) throw new UsageError(fault);
  return new URL(given).href.replace(/\/+$/, '');
}, TEXT);

function findUrlFault(given: string): string | undefined {
  const example = 'as in http://localhost:3000 or https://example.com/api';
  if (!/^https?:\/\/[^/]/i.test(given))
    return `it must start with http:// or https:// and a host, ${example}.`;
  if (!URL.canParse(given)) return `its host or port is not valid. Write it ${example}.`;
  const { username, password } = new URL(given);
  if (username || password)
    return "it may not hold a user name or password. Send credentials with --header 'Authorization: …'.";
  if (/[?#]/.test(given))
    return "it may not have a query or a fragment, since each route's path is added to it.";
  return undefined;
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueType<Choice> {
  const hint = choices.join(', ');
  const parse = (given: string): Choice =>
    choices.find((choice) => choice.toLowerCase() === given.toLowerCase()) ??
    refuse(given, `one of ${hint}`, didYouMean(given, choices));
  return { ...single(parse, { type: 'string', enum: choices }), hint };
}

export const words: ValueType<string[]> = {
  hint: 'comma-separated',
  schema: TEXT,
  repeats: true,
  parse: (texts) =>
    texts.flatMap((each) => {
      const listed = each.split(',').flatMap((word) => word.trim() || []);
      return listed.length ? listed : refuse(each, 'a value');
    }),
};

export const patterns: ValueType<string[]> = {
  schema: TEXT,
  hint: 'repeatable',
  repeats: true,
  parse: (texts) =>
    texts.map((pattern) => {
      // It would match every route, and is most often a shell variable that was not set.
      if (!pattern) refuse(pattern, 'a value');
      try {
        new RegExp(pattern);
        return pattern;
      } catch (error) {
        const reason = (error as SyntaxError).message.split(': ').at(-1) ?? '';
        const advice = pattern.startsWith('*') ? ` Did you mean ${pattern.replace(/\*+/g, '.*')}?` : '';
        return refuse(pattern, `a regular expression (${reason.toLowerCase()})`, advice);
      }
    }),
};

export const headerNames: ValueType<string[]> = {
  ...words,
  parse: (texts) =>
    words.parse(texts).map((name) => {
      if (isHeader(name, '')) return name.toLowerCase();
      throw new UsageError('give only the names of headers, such as X-Tenant.');
    }),
};

export const headers: ValueType<Record<string, string>> = {
  schema: TEXT,
  merges: true,
  hint: 'repeatable',
  repeats: true,
  parse: (texts) =>
    Object.fromEntries(
      texts.map((line) => {
        const [, name = '', value = ''] = /^\s*([^:]*):(.*)$/s.exec(line) ?? [];
        if (isHeader(name, value)) return [name.toLowerCase(), value.trim()];
        // The text is not repeated, since it is likely to hold a secret.
        throw new UsageError("write a header as 'Name: value', on one line and in Latin-1 characters.");
      }),
    ),
};

function isHeader(name: string, value: string): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return true;
  } catch {
    return false;
  }
}
