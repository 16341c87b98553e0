import type { JsonSchema } from '@x/core';
import type { Route } from '../adapter';
import type { InputLocation, RouteFacts } from '../route-facts';
import { meaningOf, type ChainStep } from './step-schema';

/** A chain of express-validator, such as `body('email').trim().isEmail()`. */
export interface ValidatorChain {
  fields: string[];
  /** By Express's names for the parts of a request. */
  locations: string[];
  steps: ChainStep[];
  /** `false`, `'undefined'`, `'null'` or `'falsy'`, or the options of `optional()`. */
  optional?: unknown;
  /** It stands in a `oneOf`, so a request need not satisfy it. */
  isAlternative?: boolean;
}

/** What one chain asks of one field. */
interface Rule {
  field: string;
  locations: string[];
  schema: JsonSchema;
  required: boolean;
  isAlternative: boolean;
}

const LOCATIONS: Readonly<Record<string, InputLocation>> = {
  params: 'path',
  query: 'query',
  body: 'body',
  headers: 'header',
};

/**
 * What the chains of express-validator on one route ask of a request.
 *
 * @example
 * validatorChainFacts([{ fields: ['page'], locations: ['query'], steps: [{ name: 'isInt' }] }], route);
 */
export function validatorChainFacts(chains: readonly ValidatorChain[], route: Route): RouteFacts {
  const rules = chains.flatMap(rulesOf);
  const inputs: RouteFacts['inputs'] = {};
  for (const rule of rules) {
    const location = locationOf(rule, route);
    if (!location) continue;
    const isContested =
      rule.isAlternative &&
      rules.some(
        (other) => other.field === rule.field && JSON.stringify(other.schema) !== JSON.stringify(rule.schema),
      );
    const path = (location === 'header' ? rule.field.toLowerCase() : rule.field).match(/[^.[\]"']+/g) ?? [];
    addRule((inputs[location] ??= {}), path, isContested ? { ...rule, schema: {} } : rule);
  }
  return { source: 'validator', inputs };
}

function rulesOf({ fields, locations, steps, optional, isAlternative = false }: ValidatorChain): Rule[] {
  let schema: JsonSchema = {};
  let required = false;
  for (const [index, step] of steps.entries()) {
    const meaning = meaningOf(step);
    if (!meaning) {
      if (step.name === 'customSanitizer')
        schema = { ...typeAfterSanitizer(steps.slice(index + 1)), ...schema };
      break;
    }
    schema = joined(schema, meaning.schema);
    required ||= meaning.refusesMissing && !('default' in schema);
  }
  const takesFalsy =
    optional === 'falsy' || (Object(optional) as { checkFalsy?: unknown }).checkFalsy === true;
  const takesNull =
    optional === 'null' || optional === 'falsy' || Object.values(Object(optional) as object).includes(true);
  if (takesNull && schema.type && !schema.enum && locations.includes('body'))
    schema.type = [schema.type, 'null' as const].flat();
  if (takesFalsy && schema.type) schema['x-allow-empty'] = true;
  return fields.map((field) => ({
    field,
    locations,
    schema,
    required: required && !optional && !isAlternative,
    isAlternative,
  }));
}

/** The app's own sanitizer is taken to keep a plain value that passes what follows. It may make a list of any text. */
function typeAfterSanitizer(steps: readonly ChainStep[]): JsonSchema {
  const { type } = steps.map((step) => meaningOf(step)?.schema ?? {}).reduce(joined, {});
  return type && type !== 'array' && type !== 'object' ? { type } : {};
}

/** Most validators judge a value's text, so a type that says more than `string` wins. */
function joined(first: JsonSchema, second: JsonSchema): JsonSchema {
  const types = [first.type, second.type].filter((type) => type !== undefined);
  const type =
    types.find((each) => each !== 'string' && !Array.isArray(each)) ??
    types.find((each) => each === 'string') ??
    types[0];
  const schema = { ...first, ...second, ...(type && { type }) };
  // On an array, they judge each item.
  if (type !== 'array' || !schema.enum) return schema;
  const { enum: values, ...list } = schema;
  return { ...list, items: { enum: values } };
}

/** `check()` looks in every part, so its field goes to the most natural one. */
function locationOf({ field, locations }: Rule, { method, path }: Route): InputLocation | undefined {
  const isParameter = path.split(/[^\w:*]+/).some((word) => word === `:${field}` || word === `*${field}`);
  const others = ['POST', 'PUT', 'PATCH', 'ALL'].includes(method) ? ['body', 'query'] : ['query', 'body'];
  const order = [...(isParameter ? ['params'] : []), ...others, 'headers'];
  return LOCATIONS[order.find((each) => locations.includes(each)) ?? ''];
}

/** Puts a rule at its path, such as `items.*.price`. Gives whether a request must hold something there. */
function addRule(node: JsonSchema, [name, ...rest]: string[], rule: Rule): boolean {
  if (name === undefined) {
    Object.assign(node, joined(node, rule.schema));
    return rule.required;
  }
  if (name === '**' || name === '__proto__' || (name === '*' && node.type === 'object')) return false;
  if (name === '*' || /^\d+$/.test(name)) {
    if (!node.type?.includes('array')) node.type = 'array';
    if (name === '*') addRule((node.items = { ...node.items }), rest, rule);
    return false;
  }
  if (!node.type?.includes('object')) node.type = 'object';
  node.additionalProperties = true;
  const property = { ...node.properties?.[name] };
  node.properties = { ...node.properties, [name]: property };
  const isRequired = addRule(property, rest, rule);
  if (isRequired) node.required = [...new Set([...(node.required ?? []), name])];
  return isRequired;
}
