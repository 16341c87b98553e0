import { isRecord } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { saysOnly } from '../../json/keywords';
import { enumOf } from '../../json/shapes';
import { orNull, unionOf } from '../../json/union-of';
import type { JoiDescription } from './joi-description';

/** Applies `valid()`, `allow()` and `empty()`, whose values Joi takes whatever the rules say. */
export function withListedValues(
  checked: JsonSchema,
  { type, allow = [], flags = {}, rules = [] }: JoiDescription,
): JsonSchema {
  const listed = [...allow, ...(flags.empty?.allow ?? [])];
  // A reference stands for a value that is known only with the rest of the input.
  if (listed.some((value) => isRecord(value) && value.ref))
    return flags.only && !listed.includes(null) ? checked : {};

  const values = listed.flatMap((value) =>
    isRecord(value) ? ('value' in value ? [value.value] : []) : [value],
  );
  if (flags.only) return enumOf(values);

  const minIsZero = rules.some(({ name, args }) => name === 'min' && args?.limit === 0);
  const takesEmptyText = type === 'string' && (values.includes('') || minIsZero);
  const base = type === 'string' && !takesEmptyText ? { minLength: 1, ...checked } : checked;
  const extra = [...values, ...(takesEmptyText ? [''] : [])].filter(
    (value) => value !== null && !(value === '' && takesEmptyText && saysOnly(base, 'type', 'maxLength')),
  );
  const schema = unionOf([base, enumOf(extra)]);
  return values.includes(null) ? orNull(schema) : schema;
}
