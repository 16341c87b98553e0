import type { JsonSchema } from '@x/core';

/** Keywords that tell, and refuse nothing. */
const NOTES = ['description', 'examples', 'default', 'deprecated'];

/** Whether a schema leaves the kind of its value open. */
export function isUnknown(schema: JsonSchema): boolean {
  return !['type', 'anyOf', 'oneOf', 'allOf', '$ref', 'enum', 'const'].some((keyword) => keyword in schema);
}

/** Fills the gaps of a schema from a less trusted one, at any depth. Nothing that it says is changed. */
export function refineSchema(known: JsonSchema, other: JsonSchema): JsonSchema {
  if (isUnknown(known)) return { ...other, ...known };
  const notes = Object.entries(other).filter(([keyword]) => NOTES.includes(keyword));
  const refined: JsonSchema = { ...Object.fromEntries(notes), ...known };
  if (other.items && isOfType(known, 'array')) refined.items = refineSchema(known.items ?? {}, other.items);
  if (other.properties && isOfType(known, 'object')) {
    const own = Object.entries(known.properties ?? {});
    refined.properties = own.length
      ? Object.fromEntries(own.map(([name, each]) => [name, refineSchema(each, propertyOf(other, name))]))
      : known.additionalProperties === false
        ? {}
        : other.properties;
  }
  return refined;
}

function isOfType(schema: JsonSchema, type: 'array' | 'object'): boolean {
  return [schema.type].flat().includes(type);
}

function propertyOf({ properties = {} }: JsonSchema, name: string): JsonSchema {
  return (Object.hasOwn(properties, name) && properties[name]) || {};
}
