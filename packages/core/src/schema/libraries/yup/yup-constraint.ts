import type { JsonSchema } from '../../json-schema';
import { bound, size } from '../../json/constraints';
import { matching } from '../../json/pattern';
import type { YupTest } from './yup-schema';

const FIXED: Record<string, JsonSchema> = {
  integer: { type: 'integer' },
  email: { format: 'email' },
  url: { format: 'uri' },
  uuid: { format: 'uuid' },
  datetime: { format: 'date-time' },
  exact: { additionalProperties: false },
};

/** What one of yup's tests demands of a value of the `base` schema. */
export function yupConstraint({ name = '', params = {}, test }: YupTest, base: JsonSchema): JsonSchema {
  const { min, max, more, less, length, regex } = params;
  switch (name) {
    case 'required':
      return base.type === 'string' ? { minLength: 1 } : {};
    case 'min':
      return {
        ...size(base, 'min', min),
        ...bound(base, 'minimum', min),
        ...bound(base, 'exclusiveMinimum', more),
      };
    case 'max':
      return {
        ...size(base, 'max', max),
        ...bound(base, 'maximum', max),
        ...bound(base, 'exclusiveMaximum', less),
      };
    case 'length':
      return size(base, 'exact', length);
    case 'matches': {
      const { pattern } = matching(regex);
      if (!regex || !pattern) return {};
      // Only the test itself knows of `excludeEmptyString`.
      return { pattern: test('') && ''.search(regex) < 0 ? `^$|${pattern}` : pattern };
    }
    default:
      return FIXED[name] ?? {};
  }
}
