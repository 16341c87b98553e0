import type { JsonSchema } from '@x/core';

/** The schema for a TypeScript enum, or for a list of values. */
export function enumSchema(members: object): JsonSchema {
  // A numeric enum also maps each number back to its name.
  const values = Object.entries(members).flatMap(([key, value]: [string, unknown]) =>
    !Array.isArray(members) && Reflect.get(members, String(value)) === Number(key) ? [] : [value],
  );
  const type = (['string', 'number'] as const).find((each) => values.every((value) => typeof value === each));
  return values.length ? { ...(type && { type }), enum: values } : {};
}
