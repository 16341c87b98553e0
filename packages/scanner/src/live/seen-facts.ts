import type { JsonSchema } from '@x/core';
import type { RouteFacts } from '../route-facts';
import type { SeenField } from './walk/trace';

/** Fields that were only seen in use are optional, and their objects stay open. */
export function seenFacts(fields: readonly SeenField[]): RouteFacts[] {
  const inputs: RouteFacts['inputs'] = {};
  for (const { in: location, name, schema } of fields) {
    const known = inputs[location]?.properties;
    const asSent: JsonSchema = location === 'body' ? {} : { type: 'string' };
    const properties = { ...known, [name]: schema ?? known?.[name] ?? asSent };
    inputs[location] = { type: 'object', properties, additionalProperties: true };
  }
  return fields.length ? [{ source: 'handler', inputs }] : [];
}

/** The columns that fields go to tell their types, where a validator asks only that they are there. */
export function storedFacts(fields: readonly SeenField[]): RouteFacts[] {
  const storedAs = Object.fromEntries(fields.map(({ name, schema = {} }) => [name, schema]));
  return fields.length ? [{ source: 'handler', storedAs }] : [];
}
