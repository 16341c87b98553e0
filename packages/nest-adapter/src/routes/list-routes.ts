import { callsNext, type ListOptions, type Route, type RouteTable, type ScanWarning } from '@x/scanner';
import { VERSIONING, type AppConfig, type Container, type HttpAdapter, type Version } from '../app/container';
import { findHandlers, type Handler } from '../app/find-handlers';
import { stepsForMethod } from '../app/handler-steps';
import { metadataOf } from '../app/metadata-of';
import { parserFacts } from '../inputs/parser-facts';
import { HandlerReader } from '../inputs/handler-reader';
import { toolOptionsOf } from '../tools/tool';
import { hostOf } from './host-of';
import { platformPath } from './platform-path';
import { tagFacts } from './tag-facts';
import { versionHeaders } from './version-headers';
import { wholePath } from './whole-path';

/** In the order of Nest's `RequestMethod`. */
const METHODS =
  'GET POST PUT DELETE PATCH ALL OPTIONS HEAD SEARCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK QUERY'.split(
    ' ',
  );

/** How the key of a `@Next()` argument begins. */
const NEXT_ARGUMENT = '2:';

/** Every route of an app's controllers, whether or not the app has been initialised. */
export function listRoutes(
  container: Container,
  httpAdapter: HttpAdapter,
  { withoutFacts }: ListOptions = {},
): RouteTable {
  const config = container.applicationConfig;
  const versioning = config.getVersioning();
  const reader = new HandlerReader(container);
  const parsed = withoutFacts ? [] : parserFacts(httpAdapter);
  const routes: Route[] = [];
  const fallbacks: Route[] = [];
  const warnings: ScanWarning[] = [];

  for (const handler of findHandlers(container)) {
    const versions = versionsOf(handler, config);
    for (const version of versions) {
      const found = routesOf(handler, version, config, httpAdapter).map((route) => ({
        ...route,
        facts: withoutFacts ? [] : [...(route.facts ?? []), ...reader.read(handler, route), ...parsed],
      }));
      if (!versioning || versioning.type === VERSIONING.uri) routes.push(...found);
      // Beside other versions, the neutral one takes just the requests that name none, so it hides no route.
      else if (typeof version !== 'string') (versions.length > 1 ? fallbacks : routes).push(...found);
      else {
        const headers = versionHeaders(versioning, version);
        for (const route of found) {
          if (headers) routes.push({ ...route, version, headers: { ...route.headers, ...headers } });
          else if (!route.marker?.hidden) warnings.push(unselectable(route, version));
        }
      }
    }
  }
  return { routes: [...routes, ...fallbacks], warnings: [...warnings, ...reader.warnings] };
}

function versionsOf({ controller, implementation }: Handler, config: AppConfig): (Version | undefined)[] {
  const versioning = config.getVersioning();
  if (!versioning) return [undefined];
  const declared = metadataOf(implementation, 'version') ?? metadataOf(controller, 'version');
  return [declared ?? versioning.defaultVersion].flat();
}

function routesOf(
  handler: Handler,
  version: Version | undefined,
  config: AppConfig,
  httpAdapter: HttpAdapter,
): Route[] {
  const { controller, name, implementation, modulePath, controllerPath } = handler;
  const requestMethod = metadataOf(implementation, 'method') ?? 0;
  const { headers, warnings } = hostOf(handler);
  return [metadataOf(implementation, 'path') ?? []].flat().map((methodPath) => {
    const paths = [modulePath, controllerPath, methodPath];
    return {
      method: METHODS[requestMethod] ?? 'ALL',
      ...platformPath(httpAdapter, wholePath(config, { paths, version, requestMethod })),
      handlers: [implementation],
      steps: stepsForMethod(controller.prototype, name),
      controller: { type: controller, method: name },
      passesOn: passesOn(handler),
      ...(headers.host && { headers }),
      marker: toolOptionsOf(controller.prototype, name).merged,
      facts: [{ ...tagFacts(handler), warnings }],
    };
  });
}

function passesOn({ controller, name, implementation }: Handler): boolean {
  return Object.entries(metadataOf(controller, 'routeArguments', { property: name }) ?? {}).some(
    ([key, { index }]) => key.startsWith(NEXT_ARGUMENT) && callsNext(implementation, index),
  );
}

function unselectable({ method, path }: Route, version: string): ScanWarning {
  return {
    route: `${method} ${path}`,
    message:
      `Version ${version} is no tool, as no header makes the app's version extractor choose it. ` +
      'Let the extractor also read the version from a header.',
  };
}
