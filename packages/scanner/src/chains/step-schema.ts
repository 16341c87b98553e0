import type { JsonSchema } from '@x/core';
import { peek } from '../live/peek';

/** A validator or a sanitizer of a chain. */
export interface ChainStep {
  /** That of the chain's method, such as `isInt`. */
  name: string;
  options?: readonly unknown[];
  negated?: boolean;
  /** Whether a missing value fails it. By default its name and options decide. */
  refusesMissing?: boolean;
}

type Translation = (option: unknown, second?: unknown) => JsonSchema;

const text =
  (format?: string): Translation =>
  () => ({ type: 'string', ...(format && { format }) });

function bounds(options: unknown, keywords: Record<string, string>): JsonSchema {
  return Object.fromEntries(
    Object.entries(keywords).flatMap(([option, keyword]) => {
      const limit = peek(options, option);
      return Number.isFinite(limit) ? [[keyword, limit]] : [];
    }),
  );
}

const RANGE = { min: 'minimum', max: 'maximum', gt: 'exclusiveMinimum', lt: 'exclusiveMaximum' };

/** They turn any value into text. */
const TEXT_SANITIZERS = [
  'trim',
  'ltrim',
  'rtrim',
  'escape',
  'unescape',
  'stripLow',
  'normalizeEmail',
  'toLowerCase',
  'toUpperCase',
];

/** By the names of a chain's methods. */
const STANDARD: Partial<Record<string, Translation>> = {
  isInt: (options) => ({ type: 'integer', ...bounds(options, RANGE) }),
  isFloat: (options) => ({ type: 'number', ...bounds(options, RANGE) }),
  isDecimal: () => ({ type: 'number' }),
  // Phone numbers and codes are checked with this too, and would lose their leading zeros as numbers.
  isNumeric: () => ({ type: ['number', 'string'] }),
  isPort: () => ({ type: 'integer', minimum: 0, maximum: 65_535 }),
  isBoolean: () => ({ type: 'boolean' }),
  isLength: (options) => ({ type: 'string', ...bounds(options, { min: 'minLength', max: 'maxLength' }) }),
  isIn: (values) => (Array.isArray(values) ? { enum: values } : {}),
  equals: (value) => ({ enum: [value] }),
  matches: (pattern, flags) => {
    const { source, ignoreCase, multiline, dotAll } = new RegExp(
      pattern as string,
      flags as string | undefined,
    );
    return { type: 'string', ...(!ignoreCase && !multiline && !dotAll && { pattern: source }) };
  },
  isMongoId: () => ({ type: 'string', pattern: '^[0-9a-fA-F]{24}$' }),
  isEmail: text('email'),
  isUUID: text('uuid'),
  isRFC3339: text('date-time'),
  isISO8601: () => ({ type: 'string', description: 'A date, or a date and time, in ISO 8601.' }),
  isURL: () => ({ type: 'string', description: 'A URL.' }),
  isEmpty: () => ({}),
  exists: () => ({}),
  isArray: (options) => ({ type: 'array', ...bounds(options, { min: 'minItems', max: 'maxItems' }) }),
  isObject: () => ({ type: 'object' }),
  default: (value) => ({ default: value }),
  isDivisibleBy: () => ({ type: 'number' }),
  ...Object.fromEntries(TEXT_SANITIZERS.map((name) => [name, text()])),
  toInt: () => ({ type: 'integer' }),
  toFloat: () => ({ type: 'number' }),
  toBoolean: () => ({ type: 'boolean' }),
};

export interface StepMeaning {
  schema: JsonSchema;
  refusesMissing: boolean;
}

const VALIDATOR = /^(is[A-Z]|exists$|matches$|equals$|contains$)/;

/** What a step asks of a value. Nothing for a condition or the app's own sanitizer, after which anything may pass. */
export function meaningOf(step: ChainStep): StepMeaning | undefined {
  const { name, options: [first, second] = [], negated = false } = step;
  if (/^(if|customSanitizer|replace|toArray)$/.test(name)) return undefined;
  if (!VALIDATOR.test(name)) return { schema: STANDARD[name]?.(first) ?? {}, refusesMissing: false };
  const takesEmpty = name === 'isEmpty' || (name === 'isLength' && !peek(first, 'min'));
  return {
    schema: negated ? {} : (STANDARD[name] ?? text())(first, second),
    refusesMissing: step.refusesMissing ?? takesEmpty === negated,
  };
}
