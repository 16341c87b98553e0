import type { JsonSchema } from '@x/core';
import { dereference } from './dereference';
import { listOf, type Document, type Operation, type Parameter } from './document';
import { mediaSchema, preferredMedia, preferredType } from './media-schema';
import { parametersSchema } from './parameters-schema';

interface Body {
  schema: JsonSchema;
  /** Left out where the scanner's own choice is as good. */
  type: string | undefined;
}

/** The body that an operation takes, in the media type that suits a tool best. */
export function bodyOf(
  operation: Operation,
  parameters: readonly Parameter[],
  document: Document,
): Body | undefined {
  const form = parameters.filter((parameter) => parameter.in === 'formData');
  const consumes = listOf(operation.consumes ?? document.consumes);
  if (form.length) {
    const schema = parametersSchema(form, document);
    const hasFiles = Object.values(schema.properties ?? {}).some(({ format }) => format === 'binary');
    const stated = preferredType(consumes.filter((type) => type.includes('form')));
    return {
      schema,
      type: hasFiles ? 'multipart/form-data' : (stated ?? 'application/x-www-form-urlencoded'),
    };
  }

  const payload =
    dereference(operation.requestBody, document) ?? parameters.find((parameter) => parameter.in === 'body');
  if (!payload) return undefined;
  const { type = preferredType(consumes), media = payload } = preferredMedia(payload);
  const schema = withFieldExamples(mediaSchema(media, document));
  // An object with no fields named is a document's way to say "anything".
  if (schema.type === 'object' && !Object.keys(schema.properties ?? {}).length) {
    schema.additionalProperties ??= true;
  }
  return { schema, type: type?.includes('*') ? undefined : type };
}

/** A tool's inputs are the body's fields, so each takes its share of the body's examples. */
function withFieldExamples(schema: JsonSchema): JsonSchema {
  if (!schema.properties) return schema;
  const examples = listOf(schema.examples as Record<string, unknown>[] | undefined);
  const fields = Object.entries(schema.properties).map(([name, field]) => {
    const shares = examples.filter((each) => Object.hasOwn(each, name)).map((each) => each[name]);
    return [name, shares.length ? { examples: [...new Set(shares)], ...field } : field] as const;
  });
  return { ...schema, properties: Object.fromEntries(fields) };
}
