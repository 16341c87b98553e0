import { isRecord, mapValues } from '../../../records';
import type { JoiCondition, JoiDescription } from './joi-description';

const MAX_VARIANTS = 32;

/** The rules that Joi keeps several of. Any other replaces the earlier one of its name. */
const REPEATABLE = new Set(['pattern', 'multiple', 'unique']);

/** Every schema that `when()` can turn this one into. A branch may loosen it as well as narrow it. */
export function variantsOf({ whens = [], ...base }: JoiDescription): JoiDescription[] {
  let variants: JoiDescription[] = [base];
  for (const condition of whens) {
    const branches = branchesOf(condition).flatMap((branch) => variantsOf(branch ?? { type: 'any' }));
    variants = variants.flatMap((variant) => branches.map((branch) => concat(variant, branch)));
    if (variants.length > MAX_VARIANTS) return [{ type: 'any', flags: { presence: 'optional' } }];
  }
  return variants;
}

/** The outcomes of a condition. `undefined` is the one where no branch applies. */
export function branchesOf(condition: JoiCondition): (JoiDescription | undefined)[] {
  const cases = condition.switch ?? [condition];
  return [...cases.map(({ then }) => then), cases.at(-1)?.otherwise];
}

/** Joi's `concat`, on descriptions. */
function concat(base: JoiDescription, branch: JoiDescription): JoiDescription {
  const { rules = [], allow = [], keys } = branch;
  const replaced = new Set(rules.map(({ name }) => name).filter((name) => !REPEATABLE.has(name)));
  const overrides = allow.some((value) => isRecord(value) && value.override);
  const both = <T>(a: T[] = [], b: T[] = []): T[] => [...a, ...b];
  return {
    ...base,
    ...branch,
    type: branch.type === 'any' ? base.type : branch.type,
    flags: { ...base.flags, ...branch.flags },
    rules: both(
      base.rules?.filter(({ name }) => !replaced.has(name)),
      rules,
    ),
    allow: overrides ? allow : both(base.allow, allow),
    items: both(base.items, branch.items),
    ordered: both(base.ordered, branch.ordered),
    patterns: both(base.patterns, branch.patterns),
    renames: both(base.renames, branch.renames),
    matches: both(base.matches, branch.matches),
    whens: both(base.whens, branch.whens),
    keys: keys
      ? { ...base.keys, ...mapValues(keys, (key, name) => concat(base.keys?.[name] ?? { type: 'any' }, key)) }
      : base.keys,
  };
}
