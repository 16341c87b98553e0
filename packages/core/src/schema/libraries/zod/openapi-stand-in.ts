interface Extended {
  openapi: (metadata: object) => { extend: () => unknown };
  clone: () => Extended;
}

/**
 * Reads what `.openapi()` recorded about a zod 4 schema. From version 8, zod-to-openapi keeps that in a
 * registry of its own, which only an import of the app's very copy, in the app's module format, would reach.
 *
 * So `.openapi()` is called on a clone, which inherits the schema's entry, and whose constructor is swapped
 * for one that makes a stand-in for an object schema. Extending the stand-in hands the entry to the result's
 * `openapi`, which is ours. The real schema is not touched.
 */
export function openapiMetadataOf(schema: object): unknown {
  if (!('openapi' in schema)) return undefined;
  try {
    const clone = Object.defineProperties((schema as Extended).clone(), {
      constructor: { value: standIn },
      // `.meta()` is read apart, and zod-to-openapi would take its title for a description.
      meta: { value: () => undefined },
    });
    return clone.openapi({}).extend();
  } catch {
    // Another library's method of the same name.
    return undefined;
  }
}

function standIn(): object {
  const def = { type: 'object' };
  return {
    def,
    _zod: { def },
    meta: () => undefined,
    extend: () => ({ _zod: {}, openapi: (metadata: unknown) => metadata }),
  };
}
