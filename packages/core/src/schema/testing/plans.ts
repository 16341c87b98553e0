import fc from 'fast-check';
import { mapValues } from '../../records';

const TEXTS = ['', 'a', 'A', 'b', 'ab', 'aB1', 'abcd', 'b-b-b'];
const NUMBERS = [-1, 0, 0.5, 1, 2, 3, 7];
const PATTERNS = [/^a/, /b$/i, /^[a-z]+$/i, /^[\w-.]{2}$/, /\d/];
const KEYS = ['a', 'b', 'type'];

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const limits = { min: maybe(fc.integer({ min: 0, max: 2 })), max: maybe(fc.integer({ min: 2, max: 4 })) };
const kind = (name, parts = {}) => fc.record({ kind: fc.constant(name), ...parts });

/** A schema in no library's words. Each library builds its own from it. */
const { object: plans } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    kind('string', { ...limits, pattern: maybe(fc.constantFrom(...PATTERNS)) }),
    kind('number', { ...limits, integer: fc.boolean() }),
    kind('boolean'),
    kind('enum', { values: fc.subarray(TEXTS, { minLength: 1, maxLength: 3 }) }),
  ),
  any: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: tie('leaf'), weight: 4 },
    tie('object'),
    kind('array', { ...limits, inner: tie('any') }),
    kind('record', { inner: tie('any') }),
    kind('nullable', { inner: tie('any') }),
    kind('refined', { inner: tie('any') }),
    kind('tuple', { parts: fc.tuple(tie('leaf'), tie('any')) }),
    kind('union', { parts: fc.tuple(tie('any'), tie('any')) }),
    kind('both', { parts: fc.tuple(tie('object'), tie('object')) }),
  ),
  field: fc.oneof(
    fc.record({ plan: tie('any'), presence: fc.constantFrom('required', 'optional') }),
    fc.constant({ plan: { kind: 'number', min: 1 }, presence: 'default' }),
  ),
  object: kind('object', {
    strict: fc.boolean(),
    fields: fc.dictionary(fc.constantFrom(...KEYS), tie('field'), { minKeys: 1, maxKeys: 2 }),
  }),
}));

/** Values of about the plan's shape, on both sides of its limits. */
function valuesNear(plan) {
  const stray = fc.constantFrom(null, true, 'a', 1, [], {});
  return fc.oneof({ arbitrary: valuesShapedAs(plan), weight: 12 }, stray);
}

function valuesShapedAs({ kind, values, inner, parts, fields }) {
  switch (kind) {
    case 'string':
      return fc.constantFrom(...TEXTS);
    case 'number':
      return fc.constantFrom(...NUMBERS);
    case 'boolean':
      return fc.boolean();
    case 'enum':
      return fc.constantFrom(...values);
    case 'array':
      return fc.array(valuesNear(inner), { maxLength: 3 });
    case 'record':
      return fc.dictionary(fc.constantFrom(...KEYS), valuesNear(inner), { maxKeys: 2 });
    case 'nullable':
      return fc.option(valuesNear(inner));
    case 'refined':
      return valuesNear(inner);
    case 'tuple':
      return fc.tuple(...parts.map(valuesNear));
    case 'union':
      return fc.oneof(...parts.map(valuesNear));
    case 'both':
      return fc.tuple(...parts.map(valuesShapedAs)).map(([left, right]) => ({ ...left, ...right }));
    default:
      return fc.record({
        extra: fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, fc.constant(1)),
        ...mapValues(fields, ({ plan }) => fc.option(valuesNear(plan), { nil: undefined })),
      });
  }
}

/** The same plans at every run, each with JSON values to try on it. */
export function samplePlans(count, valuesEach) {
  return fc.sample(plans, { seed: 2020, numRuns: count }).map((plan, seed) => ({
    plan,
    values: JSON.parse(JSON.stringify(fc.sample(valuesNear(plan), { seed, numRuns: valuesEach }))),
  }));
}
