import type { ChainStep, ValidatorChain } from '@x/scanner';
import { dig, entriesOf, toPlain } from '../evaluation/members';
import { flatten, likely, Opaque, textOf, type Value } from '../evaluation/values';

const EVERYWHERE = ['body', 'cookies', 'headers', 'params', 'query'];
const LOCATIONS = new Map([
  ['check', EVERYWHERE],
  ['body', ['body']],
  ['query', ['query']],
  ['param', ['params']],
  ['header', ['headers']],
]);

/** The chains that a value of express-validator stands for. */
export function readChains(given: Value): ValidatorChain[] {
  const value = likely(given);
  if (!(value instanceof Opaque) || !value.origin.startsWith('express-validator')) return [];
  const calls = value.calls().filter(({ name }) => name !== 'ExpressValidator');
  const [first, ...rest] = calls;
  if (!first) return [];
  const [subject, places] = first.args;
  if (first.name === 'checkExact') return flatten(subject).flatMap(readChains);
  if (first.name === 'oneOf')
    return flatten(subject)
      .flatMap(readChains)
      .map((chain) => ({ ...chain, isAlternative: true }));
  if (first.name === 'checkSchema') {
    return entriesOf(subject).map(([field, rules]) =>
      createChain(
        [field],
        textsIn(dig(rules, 'in') ?? places ?? EVERYWHERE),
        entriesOf(rules).flatMap(schemaStep),
      ),
    );
  }
  const locations = LOCATIONS.get(first.name);
  const steps = rest.map(({ name, args }, index) => ({
    name,
    options: toPlain(args) as unknown[],
    negated: rest[index - 1]?.name === 'not',
  }));
  return locations ? [createChain(textsIn(subject), locations, steps)] : [];
}

function textsIn(value: Value): string[] {
  return flatten(value).flatMap((each) => textOf(each) ?? []);
}

function schemaStep([name, rule]: [string, Value]): ChainStep[] {
  if (!rule || name === 'in' || name === 'errorMessage') return [];
  return [{ name, options: [toPlain(dig(rule, 'options'))].flat(), negated: dig(rule, 'negated') === true }];
}

function createChain(fields: string[], locations: string[], given: ChainStep[]): ValidatorChain {
  const steps = given
    .map((step) => (step.name === 'notEmpty' ? { name: 'isEmpty', negated: !step.negated } : step))
    // A pattern that is not known says no more than that the value is text.
    .map((step) => (step.name === 'matches' && !step.options?.[0] ? { name: 'isString' } : step));
  const last = steps.findLast(({ name }) => name === 'optional');
  const { values, nullable, checkFalsy } = Object(last?.options?.[0]) as Record<string, unknown>;
  const optional =
    !!last &&
    last.options?.[0] !== false &&
    (values ?? (nullable === true || checkFalsy === true ? 'null' : 'undefined'));
  return { fields, locations, steps, optional };
}
