import type { JsonSchema } from '@x/core';

const FILE: JsonSchema = {
  type: 'object',
  properties: {
    filename: { type: 'string' },
    contentType: { type: 'string', description: 'Its media type, such as image/png.' },
    base64: { type: 'string', description: 'Its bytes.' },
  },
  required: ['base64'],
};

/** Whether a source's schema of a body, or of one of its fields, is that of a file or a list of files. */
export function holdsFiles(schema: JsonSchema): boolean {
  return schema.format === 'binary' || [schema.items ?? [], schema.anyOf ?? []].flat().some(holdsFiles);
}

/** Whether nothing but a file, or a list of files, fits a source's schema. */
export function holdsOnlyFiles({ format, items }: JsonSchema): boolean {
  return format === 'binary' || items?.format === 'binary';
}

/** JSON has no bytes, so a tool takes each file as an object. */
export function withFileObjects(schema: JsonSchema): JsonSchema {
  const { format, description, items, anyOf } = schema;
  if (format === 'binary') return { ...FILE, description: description ?? 'A file.' };
  return {
    ...schema,
    ...(items && { items: withFileObjects(items) }),
    ...(anyOf && { anyOf: anyOf.map(withFileObjects) }),
  };
}

/** The other way round: the schema of what the route is sent. */
export function withoutFileObjects(schema: JsonSchema): JsonSchema {
  const { properties = {}, description, items, anyOf } = schema;
  if (Object.keys(properties).join() === Object.keys(FILE.properties ?? {}).join()) {
    return { type: 'string', format: 'binary', ...(description && { description }) };
  }
  return {
    ...schema,
    ...(items && { items: withoutFileObjects(items) }),
    ...(anyOf && { anyOf: anyOf.map(withoutFileObjects) }),
  };
}
