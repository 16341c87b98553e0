import type { Schema } from '@x/core';
import { operationFacts, type RouteFacts } from '@x/scanner';
import type { HonoApp } from '../hono-app';
import { privateBasePath } from '../private-base-path';
import { targetFacts } from './target-facts';

/** What `createRoute` takes: an OpenAPI operation, with zod schemas under `request`. */
interface RouteConfig {
  method: string;
  path: string;
  request?: { params?: Schema; query?: Schema; headers?: Schema | Schema[]; body?: object };
}

interface Definition {
  type: string;
  route?: RouteConfig;
  componentType?: string;
  name?: string;
  component?: object;
}

interface OpenApiHono extends HonoApp {
  openAPIRegistry?: { definitions: Definition[] };
}

/**
 * Looks up what an `OpenAPIHono` says about a route. A definition may be there for the document alone, so
 * what is enforced is learnt from the route's validators.
 */
export function registryFacts(app: OpenApiHono): (method: string, path: string) => RouteFacts[] {
  const configs = new Map<string, RouteConfig>();
  const components: Record<string, Record<string, unknown>> = {};
  for (const { type, route, componentType, name, component } of app.openAPIRegistry?.definitions ?? []) {
    if (componentType && name) (components[componentType] ??= {})[name] = component;
    if (type !== 'route' || !route) continue;
    const key = keyOf(route.method, `${privateBasePath(app)}/${route.path}`);
    if (!configs.has(key)) configs.set(key, route);
  }
  return (method, path) => {
    const config = configs.get(keyOf(method, path));
    return config ? factsOf(config, { openapi: '3.1.0', components }) : [];
  };
}

/** The same for `/pets/{id}` and `/pets/:id{[0-9]+}/`. */
function keyOf(method: string, path: string): string {
  const segments = path.split('/').map((segment) => segment.replace(/^[:{]([\w-]+).*/, ':$1'));
  return [method.toUpperCase(), ...segments.filter(Boolean)].join('/');
}

function factsOf({ request = {}, ...operation }: RouteConfig, document: object): RouteFacts[] {
  const { params, query, headers, body } = request;
  const parts = Object.entries({ param: params, query, header: headers }).flatMap(([target, schema]) =>
    schema && !Array.isArray(schema) ? [{ ...targetFacts(target, schema), source: 'openapi' as const }] : [],
  );
  return [operationFacts({ ...(body && { requestBody: body }), ...operation }, document), ...parts];
}
