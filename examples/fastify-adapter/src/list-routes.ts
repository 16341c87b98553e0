import { parsePath, type Route, type ToolOptions } from '@x/scanner';
import type { Registration } from './registrations-of';
import { schemaFacts } from './schema-facts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** How the route appears as a tool. */
    tool?: ToolOptions;
  }
}

export function listRoutes(registrations: readonly Registration[]): Route[] {
  const routes = registrations.flatMap(routesOf);
  // Fastify gives each GET a twin for HEAD, with and without a final slash. That is no second tool.
  const gets = new Set(routes.filter(({ method }) => method === 'GET').map(({ path }) => path));
  return routes.filter(
    ({ method, path }) => method !== 'HEAD' || !(gets.has(path) || gets.has(path.replace(/\/$/, ''))),
  );
}

function routesOf({ url, options, plugin }: Registration): Route[] {
  const methods = [options.method].flat();
  const takesAll = plugin.supportedMethods.every((method) => methods.includes(method));
  return (takesAll ? ['ALL'] : methods).map((method) => ({
    method,
    path: url,
    template: parsePath(url, 'fastify'),
    handlers: [options.handler],
    marker: options.config?.tool,
    facts: [schemaFacts(options.schema ?? {}, plugin.getSchemas())],
    ...selectedBy(options.constraints ?? {}),
  }));
}

/** Routes may share a path, and differ in the version or host that a request must name. */
function selectedBy({ version, host }: Record<string, unknown>): Pick<Route, 'version' | 'headers'> {
  const headers: Record<string, string> = {};
  if (typeof version === 'string') headers['accept-version'] = version;
  if (typeof host === 'string') headers.host = host;
  return { version: headers['accept-version'], headers };
}
