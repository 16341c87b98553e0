import type { Side } from '@x/core';
import type { DecoratedClass, PropertyNote } from '@x/scanner';
import type { ApiValue } from '../app/api-options';
import { metadataOf } from '../app/metadata-of';
import { prototypeChain } from '../app/methods-of';
import { documentedSchema, isDocumentedRequired, type Models } from './documented-schema';

/** The static method that Swagger's CLI plugin adds to a class at build time. */
const PLUGIN_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** What `@ApiProperty` and the CLI plugin say about the properties of a class that travel on this side. */
export function propertyNotes(type: DecoratedClass, side: Side, outer: Models): Map<string, PropertyNote> {
  const prototype = type.prototype as object;
  const values = new Map<string, ApiValue>();
  for (const { constructor } of prototypeChain(prototype).reverse()) {
    const factory: unknown = Object.getOwnPropertyDescriptor(constructor, PLUGIN_FACTORY)?.value;
    if (typeof factory !== 'function') continue;
    const generated = factory.call(constructor) as Record<string, ApiValue>;
    for (const [name, value] of Object.entries(generated)) values.set(name, value);
  }
  for (const property of (metadataOf(prototype, 'apiPropertyNames') ?? []).map((key) => key.slice(1))) {
    values.set(property, { ...values.get(property), ...metadataOf(prototype, 'apiProperty', { property }) });
  }

  const models = { ...outer, extra: [...(metadataOf(type, 'apiExtraModels') ?? []), ...outer.extra] };
  return new Map(
    [...values]
      .filter(([, value]) => !value[side === 'input' ? 'readOnly' : 'writeOnly'])
      .map(([name, value]) => [
        name,
        { schema: documentedSchema(value, models), required: isDocumentedRequired(value) },
      ]),
  );
}
