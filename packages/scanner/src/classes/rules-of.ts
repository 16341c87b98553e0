import type { ClassSchemaOptions, DecoratedClass } from './decorated-class';

/** What one class-validator decorator asks of a property. */
export interface Rule {
  /** Such as `customValidation`, which is also the type of most built-in rules. */
  type: string;
  name?: string;
  propertyName: string;
  constraints?: unknown[];
  constraintCls?: unknown;
  each?: boolean;
  validateIf?: unknown;
}

interface ValidatorStorage {
  getTargetValidationMetadatas(
    type: DecoratedClass,
    schemaName: undefined,
    always: boolean,
    strictGroups: boolean,
    groups: readonly string[] | undefined,
  ): Rule[];
  getTargetValidatorConstraints(constraint: unknown): { name: string }[];
}

/** The rules in force on a class, its inherited ones included, by property. */
export function rulesOf(type: DecoratedClass, options: ClassSchemaOptions): Map<string, Rule[]> {
  // Every copy of class-validator shares this, bundled or not. Its `getMetadataStorage()` would need an import.
  const storage = (globalThis as { classValidatorMetadataStorage?: ValidatorStorage })
    .classValidatorMetadataStorage;
  const byProperty = new Map<string, Rule[]>();
  if (!storage) return byProperty;
  const { always = false, strictGroups = false, groups } = options;
  for (const rule of storage.getTargetValidationMetadatas(type, undefined, always, strictGroups, groups)) {
    // Before 0.14, only the constraint has the name.
    const name = rule.name ?? storage.getTargetValidatorConstraints(rule.constraintCls)[0]?.name;
    byProperty.set(rule.propertyName, [...(byProperty.get(rule.propertyName) ?? []), { ...rule, name }]);
  }
  return byProperty;
}
