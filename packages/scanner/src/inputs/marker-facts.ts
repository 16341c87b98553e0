import { toJsonSchema, type JsonSchema } from '@x/core';
import type { Route } from '../adapter';
import { parametersOf } from '../paths/path-part';
import type { RouteFacts } from '../route-facts';
import { takesBody } from '../route-input';
import type { ToolOptions } from '../tool-marker';

/** What a marker says, in the form that every source uses. */
export function markerFacts(marker: ToolOptions, route: Route): RouteFacts {
  const { name, description, tags, examples, bodyType, inputSchema } = marker;
  const byLocation = { path: marker.params, query: marker.query, body: marker.body, header: marker.headers };
  const inputs = inputSchema ? spread(toJsonSchema(inputSchema), route) : {};
  for (const [location, schema] of Object.entries(byLocation)) {
    if (schema) Object.assign(inputs, { [location]: toJsonSchema(schema) });
  }
  return { source: 'override', name, description, tags, examples, bodyType, inputs };
}

/** Deals the fields of one flat schema out to the parts of the request. */
function spread(flat: JsonSchema, { method, template = [] }: Route): NonNullable<RouteFacts['inputs']> {
  const inPath = new Set(parametersOf(template).map(({ part }) => part.name));
  const only = (wanted: (name: string) => boolean): JsonSchema => ({
    ...flat,
    properties: Object.fromEntries(Object.entries(flat.properties ?? {}).filter(([name]) => wanted(name))),
    required: flat.required?.filter(wanted),
  });
  const none: JsonSchema = { type: 'object', properties: {} };
  const rest = flat.properties ? only((name) => !inPath.has(name)) : flat;
  const path = only((name) => inPath.has(name));
  return takesBody(method) && method !== 'DELETE'
    ? { path, query: none, body: rest }
    : { path, query: rest, body: none };
}
