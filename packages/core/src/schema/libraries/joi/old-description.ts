import { isRecord, mapValues } from '../../../records';
import type { JoiCondition, JoiDescription, JoiPreferences, JoiRule } from './joi-description';

/** The part of what `describe()` gives before Joi 16 that is read here. */
export interface OldDescription {
  type: string;
  flags?: OldFlags;
  options?: JoiPreferences;
  description?: string;
  rules?: OldRule[];
  valids?: unknown[];
  children?: Record<string, OldDescription>;
  patterns?: { regex?: string; rule: OldDescription }[];
  renames?: { to: unknown }[];
  items?: OldDescription[];
  orderedItems?: OldDescription[];
  /** `when()` makes alternatives of a schema, which becomes their `base`. */
  alternatives?: (OldDescription | OldCondition)[];
  base?: OldDescription;
}

interface OldFlags {
  presence?: string;
  allowOnly?: boolean;
  allowUnknown?: boolean;
  default?: unknown;
  empty?: OldDescription;
  timestamp?: string;
  strip?: boolean;
}

interface OldRule {
  name: string;
  arg?: unknown;
}

interface OldCondition {
  then?: OldDescription;
  otherwise?: OldDescription;
}

/** Says what a description of Joi 15 or earlier says, in the words of today's Joi. */
export function upgradeDescription(old: OldDescription): JoiDescription {
  const { alternatives = [] } = old;
  const conditions = alternatives.flatMap((each) => ('type' in each ? [] : upgradeCondition(each)));
  const base = old.base && upgradeDescription(old.base);
  if (base) return { ...base, flags: { ...base.flags, ...upgradeFlags(old) }, whens: conditions };
  const choices = alternatives.flatMap((each) =>
    'type' in each ? { schema: upgradeDescription(each) } : [],
  );
  return {
    type: old.type,
    flags: upgradeFlags(old),
    preferences: old.options,
    rules: old.rules?.map(upgradeRule),
    allow: old.valids?.map((value) => (isReference(value) ? { ref: value } : value)),
    keys: old.children && mapValues(old.children, upgradeDescription),
    patterns: old.patterns?.map(({ regex, rule }) => ({ regex, rule: upgradeDescription(rule) })),
    renames: old.renames,
    items: old.items?.map(upgradeDescription),
    ordered: old.orderedItems?.map(upgradeDescription),
    matches: [...choices, ...conditions],
  };
}

/** A flag that is not set is left out, so that it hides none of a schema that this one is joined to. */
function upgradeFlags({ flags = {}, description }: OldDescription): JoiDescription['flags'] {
  // Such a default is known only once there is an input.
  const isComputed =
    isRecord(flags.default) || typeof flags.default === 'function' || isReference(flags.default);
  const upgraded = {
    description,
    presence: flags.presence === 'ignore' ? undefined : flags.presence,
    only: flags.allowOnly,
    unknown: flags.allowUnknown,
    default: isComputed ? undefined : flags.default,
    empty: flags.empty && upgradeDescription(flags.empty),
    format: flags.timestamp,
    result: flags.strip ? 'strip' : undefined,
  };
  return Object.fromEntries(Object.entries(upgraded).filter(([, value]) => value !== undefined));
}

function upgradeCondition({ then, otherwise }: OldCondition): JoiCondition {
  return { then: then && upgradeDescription(then), otherwise: otherwise && upgradeDescription(otherwise) };
}

function upgradeRule({ name, arg }: OldRule): JoiRule {
  const options = Object(arg) as { pattern?: RegExp; invert?: boolean };
  if (name === 'regex') return { name: 'pattern', args: { regex: String(options.pattern ?? arg), options } };
  if (name === 'positive' || name === 'negative') return { name: 'sign', args: { sign: name } };
  return { name, args: { limit: arg, base: arg, comparator: arg, options } };
}

function isReference(value: unknown): boolean {
  return typeof value === 'string' && /^(ref|context):/.test(value);
}
