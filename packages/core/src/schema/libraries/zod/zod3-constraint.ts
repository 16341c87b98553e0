import type { JsonSchema } from '../../json-schema';
import { bound, containing, size } from '../../json/constraints';
import { matching } from '../../json/pattern';
import type { Zod3Check } from './zod3-internals';

const FIXED: Record<string, JsonSchema> = {
  int: { type: 'integer' },
  email: { format: 'email' },
  url: { format: 'uri' },
  uuid: { format: 'uuid' },
  date: { format: 'date' },
  duration: { format: 'duration' },
  time: { pattern: '^\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?$' },
  cuid: { pattern: '^[cC][^\\s-]{8,}$' },
  cuid2: { pattern: '^[0-9a-z]+$' },
  ulid: { pattern: '^[0-9A-Za-z]{26}$' },
  nanoid: { pattern: '^[\\w-]{21}$' },
  base64: { contentEncoding: 'base64' },
  base64url: { contentEncoding: 'base64url' },
};

/** What one of zod 3's checks demands of a value of the `base` schema. */
export function zod3Constraint(check: Zod3Check, base: JsonSchema): JsonSchema {
  const { kind, value, inclusive } = check;
  // A date's limits are times, and its schema is a string's.
  if (base.format) return {};
  switch (kind) {
    case 'min':
      return {
        ...size(base, 'min', value),
        ...bound(base, inclusive ? 'minimum' : 'exclusiveMinimum', value),
      };
    case 'max':
      return {
        ...size(base, 'max', value),
        ...bound(base, inclusive ? 'maximum' : 'exclusiveMaximum', value),
      };
    case 'length':
      return size(base, 'exact', value);
    case 'multipleOf':
      return bound(base, 'multipleOf', value);
    case 'regex':
      return matching(check.regex);
    case 'startsWith':
      return containing(value, 'start');
    case 'endsWith':
      return containing(value, 'end');
    case 'includes':
      return containing(value);
    case 'datetime':
      return check.local ? { pattern: '^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d' } : { format: 'date-time' };
    case 'ip':
      return check.version ? { format: `ip${check.version}` } : {};
    default:
      return FIXED[kind] ?? {};
  }
}
