import type { JsonSchema } from '../json-schema';
import { BIGINT, DATE, enumOf, instanceOf } from '../json/shapes';
import type { Side } from '../schema';
import type { Library } from './library';
import { describeStandard, validateStandard, type StandardSchema } from './standard-schema';

/** What arktype tells about a part that it cannot convert. `base` is as much of it as it could. */
interface Unrepresentable {
  code: string;
  base: JsonSchema;
  proto?: { name: string };
  domain?: string;
  unit?: unknown;
}

export const arktype: Library<StandardSchema> = {
  recognises: (peek) =>
    typeof peek('kind') === 'string' &&
    ['toJsonSchema', 'traverse', 'narrow'].every((method) => typeof peek(method) === 'function'),
  describe: (schema, side) =>
    describeStandard(schema, side, { fallback: (part: Unrepresentable) => standIn(part, side) }),
  validate: validateStandard,
};

function standIn({ code, base, proto, domain, unit }: Unrepresentable, side: Side): JsonSchema {
  if (code === 'date') return { ...base, ...DATE };
  if (code === 'proto') return { ...base, ...instanceOf(proto?.name) };
  if (code === 'unit') return enumOf([unit]);
  return domain === 'bigint' ? BIGINT[side] : base;
}
