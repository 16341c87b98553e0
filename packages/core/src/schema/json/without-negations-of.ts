import { withoutUndefined } from '../../records';
import type { JsonSchema } from '../json-schema';
import { allSchemasIn } from './subschemas';

/**
 * Under `not`, `if` and `oneOf`, a part that accepts more makes the whole accept less. Lifts those of a
 * schema's own keywords that hold a part which is about to be left open.
 */
export function withoutNegationsOf(
  schema: JsonSchema,
  willBeOpened: (part: JsonSchema) => boolean,
): JsonSchema {
  const isAffected = (keyword: string): boolean =>
    keyword in schema && allSchemasIn({ [keyword]: schema[keyword] }).some(willBeOpened);
  return withoutUndefined({
    ...schema,
    ...(isAffected('not') && { not: undefined }),
    ...(isAffected('if') && { if: undefined, then: undefined, else: undefined }),
    ...(isAffected('oneOf') && { oneOf: undefined, anyOf: schema.anyOf ?? schema.oneOf }),
  });
}
