import type { Library } from '../evaluation/evaluation';
import { ObjectValue } from '../evaluation/values';
import { isSchemaValue, schemaHeldBy } from '../schemas/read-shape';

/** Settles `if (schemas.body)`, and stands in for the helpers that wrap a schema for OpenAPI. */
export const schemaLibrary: Library = (result) => {
  const { origin, name, args } = result;
  result.isObject ||= isSchemaValue(result);
  if (schemaHeldBy(result)) result.members.set('schema', args[0]);
  if (!origin.startsWith('stoker/') || !name.startsWith('jsonContent')) return undefined;
  const content = new ObjectValue({ 'application/json': new ObjectValue({ schema: args[0] }) });
  return new ObjectValue({ content, description: args[1], required: name.endsWith('Required') });
};
