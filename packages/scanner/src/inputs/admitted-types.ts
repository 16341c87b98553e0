import type { JsonSchema } from '@x/core';

/** The types that a schema names, through references and combinations. One that names none gives `any`. */
export function admittedTypes(root: JsonSchema, definitions: Record<string, JsonSchema>): Set<string> {
  const types = new Set<string>();
  // A set also iterates over what is added meanwhile, and takes no schema twice.
  const schemas = new Set([root]);
  for (const { type, $ref, anyOf = [], oneOf = [], allOf = [] } of schemas) {
    const target = $ref && definitions[$ref.slice('#/$defs/'.length)];
    const inner = [...(target ? [target] : []), ...anyOf, ...oneOf, ...allOf];
    if (type || !inner.length) for (const each of [type ?? 'any'].flat()) types.add(each);
    else for (const each of inner) schemas.add(each);
  }
  return types;
}
