import type { JsonSchema } from '@x/core';
import { readStyle, styled } from '@x/core/internal';
import type { InputLocation, InputSource, RouteFacts } from '../route-facts';
import type { Field } from '../route-input';
import { holdsFiles } from './file-inputs';
import { isUnknown, refineSchema } from './refine-schema';

/** What one source says about one part of the request. */
export interface Statement {
  source: InputSource;
  schema: JsonSchema;
}

export interface MergedFields {
  fields: Field[];
  /** The route may read more than these. */
  open: boolean;
}

/**
 * Merges statements, most trusted first. Those of one source add up. A less trusted one may describe a
 * known field, but adds its own only while all before it were open.
 */
export function mergeFields(location: InputLocation, statements: readonly Statement[]): MergedFields {
  const fields = new Map<string, Field>();
  let closedBy: InputSource | undefined;
  const isPartial = isPartialUpdate(location, statements);
  for (const [index, { source, schema }] of statements.entries()) {
    if (!hasFields(schema)) {
      if (fields.size || closedBy || location === 'path' || location === 'header' || isUnknown(schema))
        continue;
      const whole = statements
        .slice(index + 1)
        .reduce((known, next) => refineSchema(known, next.schema), schema);
      return {
        fields: [{ in: location, name: null, source, schema: whole, required: location === 'body' }],
        open: false,
      };
    }
    for (const [stated, property] of Object.entries(schema.properties ?? {})) {
      const name = location === 'header' ? stated.toLowerCase() : stated;
      const required = !(isPartial && source === 'types') && (schema.required?.includes(stated) ?? false);
      const field: Field = { in: location, name, source, schema: property, required };
      const known = fields.get(name);
      if (known) fields.set(name, refined(known, field));
      else if (!closedBy || closedBy === source) fields.set(name, field);
    }
    if (!schema.additionalProperties) closedBy ??= source;
  }
  return { fields: [...fields.values()].map((field) => withAgreedStyle(field, statements)), open: !closedBy };
}

/** A validator that types a field knows best how it is written. Else the first source that names a style does. */
function withAgreedStyle(field: Field, statements: readonly Statement[]): Field {
  const claims = statements.flatMap(({ source, schema: { properties = {} } }) =>
    Object.entries(properties)
      .filter(([name]) => (field.in === 'header' ? name.toLowerCase() : name) === field.name)
      .map(([, schema]) => ({ source, schema, style: readStyle(schema) })),
  );
  const first = claims.find(({ style }) => style);
  if (!first) return field;
  const isOverruled =
    first.style === 'exploded'
      ? // An app that reads the object by its name does not get its keys one by one.
        claims.some(({ source, style }) => !style && source !== 'override')
      : !['override', 'validator'].includes(first.source) &&
        claims.some(({ source, schema }) => source === 'validator' && !isUnknown(schema));
  const schema = { ...field.schema, ...styled(first.style) };
  if (isOverruled) delete schema['x-style'];
  return { ...field, schema };
}

/** Gives each field that no source has typed the schema of the column that it is stored in. */
export function withStoredTypes(body: MergedFields, facts: readonly RouteFacts[]): MergedFields {
  const columns = new Map(facts.flatMap(({ storedAs = {} }) => Object.entries(storedAs)));
  const fields = body.fields.map((field) =>
    isUnknown(field.schema)
      ? { ...field, schema: { ...columns.get(field.name ?? ''), ...field.schema } }
      : field,
  );
  return { ...body, fields };
}

/** A body whose validators demand none of its fields. Its declared type is then mostly that of the whole record. */
function isPartialUpdate(location: InputLocation, statements: readonly Statement[]): boolean {
  const checks = statements.filter(({ source }) => source === 'validator').map(({ schema }) => schema);
  const fields = checks.flatMap(({ properties = {} }) => Object.values(properties));
  return (
    location === 'body' &&
    fields.some((field) => !holdsFiles(field)) &&
    checks.every(({ required }) => !required?.length)
  );
}

function hasFields(schema: JsonSchema): boolean {
  if (schema.type !== 'object' || schema.anyOf || schema.oneOf || schema.allOf) return false;
  // A record has values of a known kind under unknown names.
  return typeof schema.additionalProperties !== 'object' || Object.keys(schema.properties ?? {}).length > 0;
}

function refined(known: Field, other: Field): Field {
  const schema = refineSchema(known.schema, other.schema);
  if (known.source !== other.source) return { ...known, schema };
  const agree = !known.schema.type || known.schema.type === other.schema.type || isUnknown(other.schema);
  return {
    ...known,
    // Both hold, so their limits add up.
    schema: agree ? { ...other.schema, ...schema } : schema,
    required: known.required || other.required,
  };
}
