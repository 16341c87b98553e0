import type { JsonSchema } from '../../json-schema';
import { bound, containing, size } from '../../json/constraints';
import { matching } from '../../json/pattern';
import type { Zod4Check } from './zod4-internals';

const FORMATS: Record<string, JsonSchema> = {
  safeint: { type: 'integer' },
  int32: { type: 'integer', minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  uint32: { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 },
  email: { format: 'email' },
  url: { format: 'uri' },
  uuid: { format: 'uuid' },
  guid: { format: 'uuid' },
  date: { format: 'date' },
  duration: { format: 'duration' },
  hostname: { format: 'hostname' },
  ipv4: { format: 'ipv4' },
  ipv6: { format: 'ipv6' },
  // These have a pattern, but zod checks them by other means.
  cidrv6: {},
  base64: { contentEncoding: 'base64' },
  base64url: { contentEncoding: 'base64url' },
};

/** What one of zod 4's checks demands of a value of the `base` schema. */
export function zod4Constraint(check: Zod4Check, base: JsonSchema): JsonSchema {
  switch (check.check) {
    case 'greater_than':
      return bound(base, check.inclusive ? 'minimum' : 'exclusiveMinimum', check.value);
    case 'less_than':
      return bound(base, check.inclusive ? 'maximum' : 'exclusiveMaximum', check.value);
    case 'multiple_of':
      return bound(base, 'multipleOf', check.value);
    case 'min_length':
      return size(base, 'min', check.minimum);
    case 'max_length':
      return size(base, 'max', check.maximum);
    case 'length_equals':
      return size(base, 'exact', check.length);
    case 'mime_type':
      return check.mime?.length === 1 ? { contentMediaType: check.mime[0] } : {};
    case 'number_format':
    case 'string_format':
      return formatOf(check);
    default:
      return {};
  }
}

function formatOf(check: Zod4Check): JsonSchema {
  switch (check.format) {
    case 'starts_with':
      return containing(check.prefix, 'start');
    case 'ends_with':
      return containing(check.suffix, 'end');
    case 'includes':
      return containing(check.includes);
    case 'datetime':
      // The format demands seconds and a zone.
      return check.local || check.precision === -1 ? matching(check.pattern) : { format: 'date-time' };
    default:
      return FORMATS[check.format ?? ''] ?? matching(check.pattern);
  }
}
