interface Extended {
  openapi?: (this: object, metadata: object) => { extend: () => unknown };
}

/**
 * Reads what `.openapi()` recorded about a zod 4 schema. From version 8, zod-to-openapi keeps that in a
 * registry of its own, which only an import of the app's very copy, in the app's module format, would reach.
 *
 * So `.openapi()` is called on a stand-in that inherits the schema's entry as its child and claims to be an
 * object. Extending such an object hands the entry to the result's `openapi`, which is ours. The real
 * schema is not touched.
 */
export function openapiMetadataOf(schema: object): unknown {
  const { openapi } = schema as Extended;
  if (typeof openapi !== 'function') return undefined;

  const def = { type: 'object' };
  const standIn = (parent?: object): object => ({
    def,
    _zod: { def, parent },
    meta: () => undefined,
    extend: () => ({ _zod: {}, openapi: (metadata: unknown) => metadata }),
    constructor: function copy() {
      return standIn();
    },
  });
  try {
    return openapi.call(standIn(schema), {}).extend();
  } catch {
    // Another library's method of the same name.
    return undefined;
  }
}
