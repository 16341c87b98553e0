import type { JsonSchema } from '@x/core';

type Definitions = Record<string, JsonSchema>;

/** The types that a schema names, through references and combinations. One that names none gives `any`. */
export function admittedTypes(root: JsonSchema, definitions: Definitions): Set<string> {
  const named = branchesOf(root, definitions).filter(
    (each) => each.type ?? !partsOf(each, definitions).length,
  );
  return new Set(named.flatMap(({ type }) => type ?? 'any'));
}

/** A schema and, where it names no type itself, those that it refers to or combines. */
export function branchesOf(root: JsonSchema, definitions: Definitions): JsonSchema[] {
  // A set also iterates over what is added meanwhile, and takes no schema twice.
  const schemas = new Set([root]);
  for (const schema of schemas) {
    if (!schema.type) for (const each of partsOf(schema, definitions)) schemas.add(each);
  }
  return [...schemas];
}

function partsOf(
  { $ref, anyOf = [], oneOf = [], allOf = [] }: JsonSchema,
  definitions: Definitions,
): JsonSchema[] {
  const target = $ref && definitions[$ref.slice('#/$defs/'.length)];
  return [...(target ? [target] : []), ...anyOf, ...oneOf, ...allOf];
}
