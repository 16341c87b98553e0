import type { Inputs } from '@x/core';

/** The form's value as it is sent: an item of a list that was left empty is left out, as any field is. */
export function withoutGaps(input: Inputs): Inputs {
  const dropGaps = (_key: string, value: unknown): unknown =>
    Array.isArray(value) ? value.filter((item) => item !== undefined) : value;
  return JSON.parse(JSON.stringify(input, dropGaps)) as Inputs;
}
