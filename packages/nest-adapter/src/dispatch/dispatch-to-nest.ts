import { ModuleError } from '@x/core';
import {
  closureOf,
  dispatchToNode,
  type AppRequest,
  type AppResponse,
  type CallWatch,
  type Route,
} from '@x/scanner';
import type { Container } from '../app/container';
import { metadataOf } from '../app/metadata-of';
import { platformOf, type ExpressLayer, type FastifyApp } from '../app/platform-of';
import { withoutStrayVersion } from '../routes/version-headers';
import { watchHandlers } from './watch-handlers';

/** In the source of the functions that Nest gives to Express, for a module's middleware or a method. */
const NEST_SOURCE = /\b(handledRequests|getRequestMethod|ExecutionContextHost|nest-route)\b/;

const nestLayers = new WeakMap<object, boolean>();

/** Sends a request to a Nest app that has started. Routes that were added straight to the platform are no tools. */
export async function dispatchToNest(container: Container, given: AppRequest): Promise<AppResponse> {
  const { name, app } = platformOf(container.getHttpAdapterRef());
  const request = withoutStrayVersion(given, container.applicationConfig.getVersioning());
  const { watch, context } = request;
  if (watch) watchHandlers(container, context, watch);
  if (name === 'express') return dispatchToNode(app, { ...request, watch: watch && besideNest(watch) });
  await app.ready();
  if (watch) assertFastifyRoute(app, request, watch.route);
  return dispatchToNode(app.routing, request);
}

/** Nest's own layers are let through, since a controller's method is judged where Nest runs it. */
function besideNest(watch: CallWatch): CallWatch {
  return {
    route: watch.route,
    enter: (layer) => (isNestLayer(layer as ExpressLayer) ? 'allowed' : 'unlisted'),
    stopped: () => watch.stopped(),
    threw: (thrown) => watch.threw(thrown),
  };
}

function isNestLayer(layer: ExpressLayer): boolean {
  // A tracing agent may have wrapped a route's function, and then holds it in a closure.
  const known =
    nestLayers.get(layer) ??
    (isMadeByNest(layer.handle) ||
      (!!layer.method && [...(closureOf(layer.handle)?.values() ?? [])].some(isMadeByNest)));
  nestLayers.set(layer, known);
  return known;
}

function isMadeByNest(value: unknown): boolean {
  if (typeof value !== 'function') return false;
  return (
    metadataOf(value, 'method') !== undefined || NEST_SOURCE.test(Function.prototype.toString.call(value))
  );
}

/** Fastify chooses one route, and tells just its parameters. Another route has others, or in other places. */
function assertFastifyRoute(app: FastifyApp, { method, url }: AppRequest, route: Route): void {
  // Without the version or host that selects the route, Fastify would name another.
  const found = route.headers ? undefined : app.findRoute({ method, url });
  if (!found) return;
  const [path = ''] = url.split('?', 1);
  const segments = path.split('/');
  const fits = route.path.split('/').every((pattern, index) => {
    if (pattern.endsWith('*')) return '*' in found.params;
    const name = /^:(\w+)\??$/.exec(pattern)?.[1];
    const segment = segments[index];
    if (name) return !segment || found.params[name] === decodeURIComponent(segment);
    return (
      !/(?<!:):\w/.test(pattern) || Object.keys(found.params).some((each) => pattern.includes(`:${each}`))
    );
  });
  if (fits) return;
  const message = `The path ${path} belongs to another route than ${method} ${route.path}. The call was not made.`;
  throw new ModuleError('GENERAL_INVALID_INPUT', message);
}
