import type { JsonSchema } from '@x/core';
import { DELIMITERS, styled, type Style } from '@x/core/internal';
import { ruleSchema } from './rule-schema';
import type { Rule } from './rules-of';
import type { Transformation } from './transformations-of';

/** All that is known about one property. */
export interface Property {
  rules: readonly Rule[];
  transformation: Transformation;
  /** What TypeScript emitted as `design:type`. */
  declared: unknown;
  documented: JsonSchema;
}

const ANNOTATIONS = ['description', 'examples', 'example', 'default', 'deprecated'];

/** The values that a property takes. Its rules count first, then `@Type`, documentation and its declared type. */
export function valueSchema(property: Property, schemaOf: (type: unknown) => JsonSchema): JsonSchema {
  const { rules, transformation, declared, documented } = property;
  const unconditional = rules.filter(({ validateIf }) => !validateIf);
  const own = unconditional.filter(({ each }) => !each);
  const ofItems = unconditional.filter(({ each }) => each);
  const converted = convertedSchema(transformation, schemaOf);
  const ruled = allOfRules(own);
  const isArray = ruled.type
    ? ruled.type === 'array'
    : declared === Array ||
      documented.type === 'array' ||
      (ofItems.length > 0 && [Object, Set, undefined].some((type) => type === declared));

  const schema: JsonSchema = isArray
    ? filledIn({ ...ruled, type: 'array', items: itemSchema(ofItems, converted, documented) }, [documented])
    : declared === Map
      ? { type: 'object', additionalProperties: itemSchema(ofItems, converted, {}) }
      : filledIn(allOfRules(unconditional), [converted, documented, schemaOf(declared)]);
  const annotations = Object.entries(documented).filter(([keyword]) => ANNOTATIONS.includes(keyword));
  return {
    ...beforeTransform(isArray ? schema : notEmpty(schema, unconditional), transformation.code),
    ...Object.fromEntries(annotations),
  };
}

function itemSchema(rules: readonly Rule[], converted: JsonSchema, { items = {} }: JsonSchema): JsonSchema {
  return notEmpty(filledIn(allOfRules(rules), [converted, items]), rules);
}

function allOfRules(rules: readonly Rule[]): JsonSchema {
  return rules.map(ruleSchema).reduce((all, next) => {
    const { pattern, not } = all;
    const displaced = [pattern && next.pattern && { pattern }, not && next.not && { not }].filter(Boolean);
    const allOf = [...(all.allOf ?? []), ...(next.allOf ?? []), ...(displaced as JsonSchema[])];
    const given = Object.entries(next).filter(([, value]) => value !== undefined);
    return {
      ...all,
      ...Object.fromEntries(given),
      ...(all.type === 'integer' && { type: 'integer' }),
      ...(allOf.length && { allOf }),
    };
  }, {});
}

/** Adds what each hint says, unless that is about a value of another type. */
function filledIn(ruled: JsonSchema, hints: readonly JsonSchema[]): JsonSchema {
  return hints.reduce((known, hint) => {
    const [knownKind, hintKind] = [kindOf(known), kindOf(hint)];
    if (known.$ref || known.anyOf || known.oneOf) return known;
    return !knownKind || !hintKind || knownKind === hintKind ? { ...hint, ...known } : known;
  }, ruled);
}

function kindOf({ type, $ref }: JsonSchema): unknown {
  if ($ref) return 'object';
  return type === 'integer' ? 'number' : type;
}

function notEmpty(schema: JsonSchema, rules: readonly Rule[]): JsonSchema {
  const refusesEmpty = schema.type === 'string' && rules.some(({ name }) => name === 'isNotEmpty');
  return refusesEmpty && !schema.enum && !schema.format ? { minLength: 1, ...schema } : schema;
}

function convertedSchema(
  { type, discriminator }: Transformation,
  schemaOf: (type: unknown) => JsonSchema,
): JsonSchema {
  if (!discriminator) return schemaOf(type);
  const { property, subTypes } = discriminator;
  return {
    anyOf: subTypes.map(({ name, value }) => ({
      allOf: [
        { type: 'object', properties: { [property]: { const: name } }, required: [property] },
        schemaOf(value),
      ],
    })),
  };
}

/** The rules judge what `@Transform` gives. Where it makes that out of text, the request has to hold text. */
function beforeTransform(schema: JsonSchema, code: string): JsonSchema {
  if (/\b(isArray|typeof|instanceof)\b/.test(code)) return schema;
  if (code.includes('JSON.parse(') && ['object', 'array', undefined].includes(kindOf(schema) as string)) {
    return {
      type: 'string',
      contentMediaType: 'application/json',
      contentSchema: schema,
      description: 'JSON, as text.',
    };
  }
  const separator = /\.split\((['"`])(.+?)\1\)/.exec(code)?.[2];
  if (!separator || schema.type !== 'array') return schema;
  const style = Object.entries(DELIMITERS).find(([, each]) => each === separator)?.[0] as Style | undefined;
  return { type: 'string', description: `Values separated by "${separator}".`, ...styled(style) };
}
