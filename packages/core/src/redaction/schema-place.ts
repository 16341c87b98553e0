import { isRecord } from '../records';
import type { JsonSchema } from '../schema/json-schema';
import { resolveRef } from '../schema/json/resolve-ref';

/** All the schemas that may describe one place in a value. Every branch of a union counts, fitting or not. */
export class SchemaPlace {
  // Not by name: the compiler gives the name an alias that is set only after this line has run.
  static readonly NOWHERE: SchemaPlace = new this(undefined, []);

  readonly #schemas: readonly JsonSchema[];

  constructor(
    private readonly root: JsonSchema | undefined,
    starts: readonly unknown[] = [root],
  ) {
    // A set also iterates over what is added meanwhile, and ends a circle of references.
    const found = new Set<JsonSchema>(starts.filter(isRecord));
    for (const { $ref, allOf, anyOf, oneOf, then, else: otherwise, dependentSchemas } of found) {
      const target = typeof $ref === 'string' && resolveRef($ref, [root]);
      const branches = [target, allOf, anyOf, oneOf, then, otherwise, Object.values(dependentSchemas ?? {})];
      for (const branch of branches.flat()) if (isRecord(branch)) found.add(branch);
    }
    this.#schemas = [...found];
  }

  get isSensitive(): boolean {
    return this.#schemas.some((schema) => schema['x-sensitive'] === true || schema.format === 'password');
  }

  property(key: string): SchemaPlace {
    return this.#step(
      ({ properties = {}, patternProperties, additionalProperties, unevaluatedProperties }) => [
        Object.hasOwn(properties, key) ? properties[key] : (additionalProperties ?? unevaluatedProperties),
        ...Object.entries<unknown>({ ...(patternProperties as object) }).map(
          ([pattern, schema]) => mayMatch(pattern, key) && schema,
        ),
      ],
    );
  }

  item(index: number): SchemaPlace {
    return this.#step(({ prefixItems, items, unevaluatedItems, contains }) => [
      prefixItems?.[index] ?? items ?? unevaluatedItems,
      contains,
    ]);
  }

  /** The place of the JSON that a string holds. Models also send text where an object was asked for. */
  content(): SchemaPlace {
    return this.#step((schema) => [schema, schema.contentSchema]);
  }

  #step(inner: (schema: JsonSchema) => unknown[]): SchemaPlace {
    return this.#schemas.length ? new SchemaPlace(this.root, this.#schemas.flatMap(inner)) : this;
  }
}

function mayMatch(pattern: string, key: string): boolean {
  try {
    return new RegExp(pattern, 'u').test(key);
  } catch {
    return true;
  }
}
