import type { JsonSchema } from '@x/core';
import type { Rule } from './rules-of';

type Translation = JsonSchema | ((...constraints: never[]) => JsonSchema);

const text = (keywords: JsonSchema = {}): JsonSchema => ({ type: 'string', ...keywords });
const matching = (pattern: string): JsonSchema => text({ pattern });
const literally = (value: string): string => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const inEnglish = (pattern: string) => (locale?: string) =>
  !locale || locale === 'en-US' ? matching(pattern) : text();
const DATE = text({ format: 'date-time' });
const ISO_DATE = text({ description: 'An ISO 8601 date, with or without a time.' });

/** Rules that refuse a missing value, by name in lower case, since releases differ in their capitals. */
const DEMANDING: Record<string, Translation> = {
  isdefined: {},
  isnotempty: {},
  isinstance: { type: 'object' },
  equals: (value: unknown) => oneOfValues([value]),
  isin: (values: unknown) => (Array.isArray(values) ? oneOfValues(values) : {}),
  // A numeric enum also maps each number back to its name.
  isenum: (members: object) =>
    oneOfValues(
      Object.entries(members).flatMap(([key, value]: [string, unknown]) =>
        !Array.isArray(members) && Reflect.get(members, String(value)) === Number(key) ? [] : [value],
      ),
    ),
  isboolean: { type: 'boolean' },
  isobject: { type: 'object' },
  isnotemptyobject: { type: 'object', minProperties: 1 },
  isdate: DATE,
  mindate: DATE,
  maxdate: DATE,

  isnumber: { type: 'number' },
  isint: { type: 'integer' },
  min: (minimum: number) => ({ type: 'number', minimum }),
  max: (maximum: number) => ({ type: 'number', maximum }),
  ispositive: { type: 'number', exclusiveMinimum: 0 },
  isnegative: { type: 'number', exclusiveMaximum: 0 },
  isdivisibleby: (multipleOf: number) => ({ type: 'number', multipleOf }),
  islatitude: { minimum: -90, maximum: 90 },
  islongitude: { minimum: -180, maximum: 180 },

  isarray: { type: 'array' },
  arraynotempty: { type: 'array', minItems: 1 },
  arrayminsize: (minItems: number) => ({ type: 'array', minItems }),
  arraymaxsize: (maxItems: number) => ({ type: 'array', maxItems }),
  arrayunique: { type: 'array', uniqueItems: true },
  arraycontains: (values: unknown[]) => ({
    type: 'array',
    allOf: values.map((value) => ({ contains: { const: value } })),
  }),
  arraynotcontains: (values: unknown[]) => ({ type: 'array', not: { contains: { enum: values } } }),

  isstring: text(),
  minlength: (minLength: number) => text({ minLength }),
  maxlength: (maxLength: number) => text({ maxLength }),
  islength: (minLength: number, maxLength?: number) => text({ minLength, maxLength }),
  isbytelength: (_least: number, maxLength?: number) => text({ maxLength }),
  matches: (pattern: RegExp | string, modifiers?: string) => {
    const { source, flags } = typeof pattern === 'string' ? { source: pattern, flags: modifiers } : pattern;
    // JSON Schema has no flags, and without these the pattern would refuse more.
    return /[imsv]/.test(flags ?? '') ? text() : matching(source);
  },
  contains: (seed: string) => matching(literally(seed)),
  notcontains: (seed: string) => text({ not: { pattern: literally(seed) } }),
  isemail: text({ format: 'email' }),
  isuuid: text({ format: 'uuid' }),
  isurl: (options?: { require_protocol?: boolean }) =>
    text(options?.require_protocol ? { format: 'uri' } : { description: 'A URL.' }),
  isfqdn: text({ format: 'hostname' }),
  isip: (version?: number | string) => text(version ? { format: `ipv${version}` } : {}),
  isrfc3339: DATE,
  isdatestring: ISO_DATE,
  isiso8601: ISO_DATE,
  isjson: text({ contentMediaType: 'application/json' }),
  isbase64: text({ contentEncoding: 'base64' }),
  isbooleanstring: text({ enum: ['true', 'false', '1', '0'] }),
  isnumberstring: (options?: { locale?: string }) => inEnglish('^[+-]?([0-9]*[.])?[0-9]+$')(options?.locale),
  isalpha: inEnglish('^[A-Za-z]+$'),
  isalphanumeric: inEnglish('^[0-9A-Za-z]+$'),
  isascii: matching('^[\\x00-\\x7F]+$'),
  ishexadecimal: matching('^(0[xXhH])?[0-9A-Fa-f]+$'),
  isoctal: matching('^(0[oO])?[0-7]+$'),
  ishexcolor: matching('^#?([0-9A-Fa-f]{3,4}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})$'),
  ismongoid: matching('^[0-9A-Fa-f]{24}$'),
  isethereumaddress: matching('^0[xX][0-9A-Fa-f]{40}$'),
  ismilitarytime: matching('^([01][0-9]|2[0-3]):?[0-5][0-9]$'),
  isport: matching('^[+-]?[0-9]+$'),
  isiso31661alpha2: matching('^[A-Za-z]{2}$'),
  isiso31661alpha3: matching('^[A-Za-z]{3}$'),
  isiso31661numeric: matching('^[0-9]{3}$'),
  isiso4217currencycode: matching('^[A-Za-z]{3}$'),
  isiso6391: matching('^[a-z]{2}$'),
  isstrongpassword: (options?: { minLength?: number }) => text({ minLength: options?.minLength ?? 8 }),
};

/** Rules that a missing value passes. */
const LENIENT: Record<string, Translation> = {
  notequals: (value: unknown) => (value === undefined ? {} : { not: { const: value } }),
  isnotin: (values: unknown[]) => ({ not: { enum: values } }),
  isempty: { enum: ['', null] },
};

/** Rules on strings of which JSON Schema can say no more than that. */
const OTHER_STRINGS = new Set(
  `base32 base58 bic btcaddress creditcard currency datauri decimal ean firebasepushid fullwidth halfwidth hash
  hsl iban identitycard isbn isin isrc issn jwt latlong locale lowercase macaddress magneturi mimetype
  mobilephone multibyte passportnumber phonenumber postalcode rgbcolor semver surrogatepair taxid timezone
  uppercase variablewidth`
    .split(/\s+/)
    .map((name) => `is${name}`),
);

/** What a built-in rule asks of a value. A custom rule says nothing. */
export function ruleSchema({ name = '', constraints = [] }: Rule): JsonSchema {
  const key = name.toLowerCase();
  const translation = DEMANDING[key] ?? LENIENT[key] ?? (OTHER_STRINGS.has(key) ? text() : {});
  try {
    return typeof translation === 'function' ? translation(...(constraints as never[])) : translation;
  } catch {
    // A custom rule under a built-in's name, or an enum that a circular import left undefined.
    return {};
  }
}

export function refusesMissing({ name = '' }: Rule): boolean {
  return name.toLowerCase() in DEMANDING || OTHER_STRINGS.has(name.toLowerCase());
}

function oneOfValues(values: readonly unknown[]): JsonSchema {
  const type = (['string', 'number', 'boolean'] as const).find((each) =>
    values.every((value) => typeof value === each),
  );
  return { ...(type && { type }), enum: [...new Set(values)] };
}
