// hono-openapi keeps what `describeRoute` was given under a symbol of its own. Its public way to read that
// is asynchronous, and needs converter packages that an app may lack.
import { isSchema } from '@x/core';
import { operationFacts, type AppFunction, type RouteFacts } from '@x/scanner';
import { isFunction, nearestSchemaOf } from './validator-closure';

/** What hono-openapi's `describeRoute` or `describeResponse` says. */
export function describedRoute(fn: AppFunction): RouteFacts[] {
  const key = Object.getOwnPropertySymbols(fn).find(({ description }) => description?.endsWith('openapi'));
  const { spec } = Object(key && Reflect.get(fn, key)) as { spec?: object };
  return spec ? [operationFacts(withSchemas(spec) as object)] : [];
}

/** An operation's schemas stand no deeper than `responses[status].content[type].schema`. */
const SCHEMA_DEPTH = 5;

/** Puts each schema in the place of the `resolver(schema)` that hides it. */
function withSchemas(node: unknown, depth = 0): unknown {
  if (typeof node !== 'object' || !node || isSchema(node)) return node;
  if ('toJSONSchema' in node && isFunction(node.toJSONSchema))
    return nearestSchemaOf(node.toJSONSchema) ?? {};
  if (depth === SCHEMA_DEPTH) return node;
  if (Array.isArray(node)) return node.map((item) => withSchemas(item, depth + 1));
  return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, withSchemas(value, depth + 1)]));
}
