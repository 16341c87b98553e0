import { toJsonSchema, type JsonSchema } from '@x/core';
import { dereference } from './dereference';
import type { Media, Payload } from './document';

/** The media types that a tool can send, the best first. */
const PREFERRED = [/^application\/json/i, /[+/]json/i, /x-www-form-urlencoded/i, /^multipart\/form-data/i];

export function preferredType(types: readonly string[]): string | undefined {
  return PREFERRED.flatMap((pattern) => types.filter((type) => pattern.test(type)))[0] ?? types[0];
}

export function preferredMedia({ content }: Payload): { type?: string; media?: Media } {
  const type = preferredType(Object.keys(content ?? {}));
  return { type, media: type ? content?.[type] : undefined };
}

/** What a request may hold, with the examples that stand beside the schema. */
export function mediaSchema({ schema, example, examples }: Media, document: object): JsonSchema {
  const read = withoutReadOnly(toJsonSchema(schema ?? {}, 'input', { document }));
  const named = Object.values(examples ?? {}).map((each) => dereference(each, document)?.value);
  const given = [example, ...named].filter((each) => each !== undefined);
  return {
    ...(read.properties && { type: 'object' }),
    ...read,
    ...(given.length && { examples: given }),
  };
}

/** Only the server writes such fields, at any depth. */
function withoutReadOnly(schema: JsonSchema): JsonSchema {
  return JSON.parse(JSON.stringify(schema), (key, node: JsonSchema | null) => {
    if (key === 'properties' || typeof node?.properties !== 'object') return node;
    const { required, properties } = node;
    const isWritable = (name: string): boolean => properties[name]?.readOnly !== true;
    return {
      ...node,
      properties: Object.fromEntries(Object.entries(properties).filter(([name]) => isWritable(name))),
      ...(Array.isArray(required) && { required: required.filter(isWritable) }),
    };
  }) as JsonSchema;
}
