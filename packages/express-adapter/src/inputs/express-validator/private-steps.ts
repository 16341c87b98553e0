// A chain of express-validator does not keep the names of its methods. They are told by their functions.
import { closureOf, type AppFunction, type ChainStep } from '@x/scanner';
import type { Step } from './private-chains';

/** The library writes these as custom steps without a name, so they are told by their text. */
const OWN_STEPS: [RegExp, string][] = [
  [/^value => typeof value === 'string'$/, 'isString'],
  [/^value => Array\.isArray\(value\) &&\s+\(typeof options\.min/, 'isArray'],
  [/^value => typeof value === 'object' &&\s+\(options\.strict/, 'isObject'],
  [/^value => \{\s+return value === true \|\| value === false;/, 'isBoolean'],
  [/^value => (!!value|value != null|value !== undefined)$/, 'exists'],
];

/** The method of a chain that a step was added with. */
export function nameStep(step: Step): ChainStep {
  const { validator, sanitizer, options, negated = false } = step;
  if (sanitizer) return step.custom ? nameCustomSanitizer(sanitizer) : { name: sanitizer.name };
  if (!validator) return { name: step.constructor.name === 'Bail' ? 'bail' : 'if' };
  if (!options) {
    const name = negated ? undefined : OWN_STEPS.find(([source]) => source.test(String(validator)))?.[1];
    return {
      name: name ?? 'custom',
      options: name === 'isArray' ? [closureOf(validator)?.get('options')] : [],
    };
  }
  // This is validator.js's own function, and the library gives it an empty text for a missing value.
  const refusesMissing = Boolean(validator('', ...options)) === negated;
  const isNamed = /^(is[A-Z]|matches$|equals$)/.test(validator.name);
  return { name: isNamed ? validator.name : 'isString', options, negated, refusesMissing };
}

function nameCustomSanitizer(sanitizer: AppFunction): ChainStep {
  const source = String(sanitizer);
  if (source.includes('default_value'))
    return { name: 'default', options: [closureOf(sanitizer)?.get('default_value')] };
  return { name: /value\.to(Lower|Upper)Case\(\) : value/.test(source) ? 'toLowerCase' : 'customSanitizer' };
}
