import type { JsonSchema } from '@x/core';
import { closureOf, peek, type AppFunction } from '@x/scanner';
import type { Step } from './private-chains';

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
const TEXT_SANITIZERS = ['trim', 'ltrim', 'rtrim', 'escape', 'unescape', 'stripLow', 'normalizeEmail'];

/** By validator.js's names. */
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
  isDivisibleBy: () => ({ type: 'number' }),
  ...Object.fromEntries(TEXT_SANITIZERS.map((name) => [name, text()])),
  toInt: () => ({ type: 'integer' }),
  toFloat: () => ({ type: 'number' }),
  toBoolean: () => ({ type: 'boolean' }),
};

/** The library writes these as custom steps without a name, so they are told by their text. */
const OWN_STEPS: [RegExp, Translation][] = [
  [/^value => typeof value === 'string'$/, text()],
  [
    /^value => Array\.isArray\(value\) &&\s+\(typeof options\.min/,
    (options) => ({ type: 'array', ...bounds(options, { min: 'minItems', max: 'maxItems' }) }),
  ],
  [/^value => typeof value === 'object' &&\s+\(options\.strict/, () => ({ type: 'object' })],
  [/^value => \{\s+return value === true \|\| value === false;/, () => ({ type: 'boolean' })],
  [/^value => (!!value|value != null|value !== undefined)$/, () => ({})],
];

export interface StepMeaning {
  schema: JsonSchema;
  refusesMissing: boolean;
}

/** What a step asks of a value. Nothing for a condition or the app's own sanitizer, after which anything may pass. */
export function meaningOf(step: Step): StepMeaning | undefined {
  const { validator, sanitizer, options, negated = false } = step;
  if (sanitizer)
    return step.custom ? customSanitizer(sanitizer) : lenient(STANDARD[sanitizer.name]?.(undefined));
  if (!validator) return step.constructor.name === 'Bail' ? lenient() : undefined;
  if (!options) {
    const translate = negated ? undefined : OWN_STEPS.find(([source]) => source.test(String(validator)))?.[1];
    if (!translate) return lenient();
    const given = String(validator).includes('options') ? closureOf(validator)?.get('options') : undefined;
    return { schema: translate(given), refusesMissing: true };
  }
  // This is validator.js's own function, and the library gives it an empty text for a missing value.
  const refusesMissing = Boolean(validator('', ...options)) === negated;
  return {
    schema: negated ? {} : (STANDARD[validator.name] ?? text())(options[0], options[1]),
    refusesMissing,
  };
}

function customSanitizer(sanitizer: AppFunction): StepMeaning | undefined {
  const source = String(sanitizer);
  if (source.includes('default_value'))
    return lenient({ default: closureOf(sanitizer)?.get('default_value') });
  return /value\.to(Lower|Upper)Case\(\) : value/.test(source) ? lenient({ type: 'string' }) : undefined;
}

function lenient(schema: JsonSchema = {}): StepMeaning {
  return { schema, refusesMissing: false };
}
