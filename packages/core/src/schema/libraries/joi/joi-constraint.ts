import type { JsonSchema } from '../../json-schema';
import { bound, size } from '../../json/constraints';
import { matching } from '../../json/pattern';
import type { JoiRule } from './joi-description';

const FIXED: Record<string, JsonSchema> = {
  integer: { type: 'integer' },
  port: { type: 'integer', minimum: 0, maximum: 65_535 },
  email: { format: 'email' },
  guid: { format: 'uuid' },
  hostname: { format: 'hostname' },
  isoDate: { format: 'date-time' },
  isoDuration: { format: 'duration' },
  alphanum: { pattern: '^[a-zA-Z0-9]+$' },
  token: { pattern: '^\\w+$' },
  base64: { contentEncoding: 'base64' },
};

/** What one of Joi's rules demands of a value of the `base` schema. */
export function joiConstraint({ name, warn, args = {} }: JoiRule, base: JsonSchema): JsonSchema {
  const { limit, encoding, options = {} } = args;
  if (warn || encoding) return {};
  switch (name) {
    case 'min':
      return { ...size(base, 'min', limit), ...bound(base, 'minimum', limit) };
    case 'max':
      return { ...size(base, 'max', limit), ...bound(base, 'maximum', limit) };
    case 'length':
      return size(base, 'exact', limit);
    case 'greater':
      return bound(base, 'exclusiveMinimum', limit);
    case 'less':
      return bound(base, 'exclusiveMaximum', limit);
    case 'sign':
      return bound(base, args.sign === 'positive' ? 'exclusiveMinimum' : 'exclusiveMaximum', 0);
    case 'multiple':
      return bound(base, 'multipleOf', args.base);
    case 'pattern':
      return options.invert ? {} : patternOf(args.regex);
    case 'hex':
      return { pattern: options.prefix ? '^(0[xX])?[0-9a-fA-F]+$' : '^[0-9a-fA-F]+$' };
    case 'uri':
      return { format: options.allowRelative || options.relativeOnly ? 'uri-reference' : 'uri' };
    case 'unique':
      return args.comparator ? {} : { uniqueItems: true };
    default:
      return FIXED[name] ?? {};
  }
}

/** Joi describes a regular expression as the text of its literal. */
export function patternOf(literal = ''): JsonSchema {
  const [, source, flags = ''] = /^\/(.*)\/(\w*)$/s.exec(literal) ?? [];
  return source ? matching({ source, flags }) : {};
}
