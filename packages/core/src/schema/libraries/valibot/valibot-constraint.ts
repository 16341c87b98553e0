import type { JsonSchema } from '../../json-schema';
import { bound, containing, size } from '../../json/constraints';
import { matching } from '../../json/pattern';
import { enumOf } from '../../json/shapes';
import type { ValibotItem } from './valibot-item';

const FIXED: Record<string, JsonSchema> = {
  integer: { type: 'integer' },
  safe_integer: { type: 'integer' },
  email: { format: 'email' },
  rfc_email: { format: 'email' },
  url: { format: 'uri' },
  uuid: { format: 'uuid' },
  ipv4: { format: 'ipv4' },
  ipv6: { format: 'ipv6' },
  iso_date: { format: 'date' },
  iso_timestamp: { format: 'date-time' },
  base64: { contentEncoding: 'base64' },
};

const BOUNDS = {
  min_value: 'minimum',
  max_value: 'maximum',
  gt_value: 'exclusiveMinimum',
  lt_value: 'exclusiveMaximum',
  multiple_of: 'multipleOf',
} as const;

/** What one of valibot's validation actions demands of a value of the `base` schema. */
export function valibotConstraint({ type, requirement }: ValibotItem, base: JsonSchema): JsonSchema {
  if (type in BOUNDS) return bound(base, BOUNDS[type as keyof typeof BOUNDS], requirement);
  switch (type) {
    case 'min_length':
    case 'min_entries':
    case 'min_code_points':
      return size(base, 'min', requirement);
    case 'max_length':
    case 'max_entries':
    case 'max_code_points':
      return size(base, 'max', requirement);
    case 'length':
    case 'entries':
    case 'code_points':
      return size(base, 'exact', requirement);
    case 'non_empty':
      return size(base, 'min', 1);
    case 'empty':
      return size(base, 'max', 0);
    case 'value':
    case 'values':
      return base.format ? {} : enumOf([requirement].flat());
    case 'starts_with':
      return containing(requirement, 'start');
    case 'ends_with':
      return containing(requirement, 'end');
    case 'includes':
      return containing(requirement);
    default:
      return FIXED[type] ?? (isRegExp(requirement) ? matching(requirement) : {});
  }
}

function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === '[object RegExp]';
}
