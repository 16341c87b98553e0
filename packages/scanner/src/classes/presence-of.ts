import type { ClassSchemaOptions } from './decorated-class';
import { refusesMissing } from './rule-schema';
import type { Rule } from './rules-of';

export interface Presence {
  /** `undefined` where the rules don't settle it, as with a custom one. */
  required: boolean | undefined;
  nullable: boolean;
}

/** Whether a property's rules let it be left out, or be null. */
export function presenceOf(rules: readonly Rule[], options: ClassSchemaOptions): Presence {
  const conditions = rules.filter(({ type }) => type === 'conditionalValidation');
  if (conditions.length) {
    // `@IsOptional()` is such a condition, and has no name before 0.14.2.
    const nullable = conditions.some(({ constraints }) => /\bnull\b/.test(String(constraints?.[0])));
    return { required: false, nullable };
  }
  if (rules.some(({ type }) => type === 'isDefined')) return { required: true, nullable: false };
  const { skipMissingProperties = false, skipUndefinedProperties, skipNullProperties = false } = options;
  const nullable = skipMissingProperties || skipNullProperties;
  if (skipMissingProperties || skipUndefinedProperties) return { required: false, nullable };
  return { required: rules.some((rule) => refusesMissing(rule) && !rule.validateIf) || undefined, nullable };
}
