import type { JsonSchema } from '@x/core';

/** The shortest schema for any of these. Literals of one type become one enum. */
export function unionOf(schemas: readonly JsonSchema[]): JsonSchema {
  if (schemas.some((schema) => !Object.keys(schema).length)) return {};
  const merged = new Map<string, JsonSchema>();
  for (const schema of schemas) {
    const { enum: values, ...kind } = schema;
    const key = JSON.stringify(kind);
    const known = merged.get(key);
    if (!known) merged.set(key, schema);
    else
      merged.set(
        key,
        known.enum && values ? { ...kind, enum: [...new Set([...known.enum, ...values])] } : kind,
      );
  }
  const branches = [...merged.values()]
    .map((branch): JsonSchema =>
      branch.type === 'boolean' && branch.enum?.length === 2 ? { type: 'boolean' } : branch,
    )
    .sort((a, b) => Number(a.type === 'null') - Number(b.type === 'null'));
  if (branches.length < 2) return branches[0] ?? {};
  const onlyTypes = branches.every((branch) => branch.type && Object.keys(branch).length === 1);
  return onlyTypes ? { type: branches.flatMap(({ type }) => type ?? []) } : { anyOf: branches };
}
