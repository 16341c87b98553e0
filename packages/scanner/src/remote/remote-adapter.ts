import { ModuleError } from '@x/core';
import type { AppAdapter, Route, ScanWarning } from '../adapter';
import type { ScanOptions } from '../scan-options';
import { guessSyntaxes } from './fixed-adapter';
import { proxyHeaderWriter } from './proxy-headers';
import { UrlDispatcher } from './url-dispatcher';

export interface RemoteOptions extends Pick<ScanOptions, 'headers' | 'forwardHeaders'> {
  /** Where the app is running. Each route's path is added to it. */
  url: string;
  /** What an OpenAPI document's server puts in front of the paths. A `url` that has a path takes its place. */
  serverPath?: string;
}

const RUNS_INSIDE = 'inside the app, which --url does not start';

/** Some proxies decode a path before they resolve its dots, and Java's servers read `..;` as `..`. */
const ENCODED_DOT_SEGMENT = /(\/|%2f|%5c)(\.|%2e){2}(\/|%2f|%5c|%3b|$)/i;

/**
 * An adapter whose routes come from any source, and whose requests go to the app that is running at a URL.
 * What only the app's own process can run is left out, with a warning.
 *
 * @example
 * scanApp(remoteAdapter(createAdapter(app), { url: 'http://localhost:3000/api' }));
 */
export function remoteAdapter(source: AppAdapter, options: RemoteOptions): AppAdapter {
  return {
    framework: source.framework,
    precedence: source.precedence,
    revision: () => source.revision(),
    listRoutes(listOptions) {
      const { routes, middleware, warnings = [] } = source.listRoutes(listOptions);
      return {
        routes,
        middleware,
        warnings: [...warnings, ...warnOfDeclaredModules(source), ...warnOfDoubledPath(routes, options)],
      };
    },
    methodOf() {
      throw new Error(`Its target is a class that runs ${RUNS_INSIDE}.`);
    },
    syntaxesOf(route) {
      const known = source.syntaxesOf?.(route) ?? {};
      return Object.keys(known).length ? known : guessSyntaxes(source.framework);
    },
    dispatch: dispatchTo(options),
  };
}

function dispatchTo({ url, serverPath = '', ...options }: RemoteOptions): AppAdapter['dispatch'] {
  const dispatcher = new UrlDispatcher(url);
  const writeHeaders = proxyHeaderWriter(new URL(url).host, options);
  const basePath = readBasePath(url);
  const replaced = basePath && serverPath;

  return async (request) => {
    const [path = ''] = request.url.split('?', 1);
    if (ENCODED_DOT_SEGMENT.test(path)) {
      const message = `The path ${path} holds "..", which a proxy may resolve to another route. The call was not made.`;
      throw new ModuleError('GENERAL_INVALID_INPUT', message);
    }
    const below = isBelow(path, replaced) ? request.url.slice(replaced.length) : request.url;
    return dispatcher.dispatch({ ...request, url: basePath + below, headers: writeHeaders(request) });
  };
}

function warnOfDeclaredModules(source: AppAdapter): ScanWarning[] {
  const ids = source.listModules?.().map(({ id }) => id) ?? [];
  if (!ids.length) return [];
  const message = `Left out: ${ids.join(', ')}. A tool with no route runs ${RUNS_INSIDE}.`;
  return [{ message: `${message} Give it a route, or serve the app in process.` }];
}

/** An API's address is often given with its prefix, which a scan has already found. */
function warnOfDoubledPath(routes: readonly Route[], { url, serverPath }: RemoteOptions): ScanWarning[] {
  const basePath = readBasePath(url);
  if (!basePath || serverPath) return [];
  if (routes.filter(({ path }) => isBelow(path, basePath)).length <= routes.length / 2) return [];
  const fault = `Most routes start with ${basePath} already, so their calls go to ${url}${basePath}.`;
  return [{ message: `${fault} If that is not meant, leave ${basePath} out of --url.` }];
}

function readBasePath(url: string): string {
  return new URL(url).pathname.replace(/\/+$/, '');
}

function isBelow(path: string, prefix: string): boolean {
  return `${path}/`.startsWith(`${prefix}/`);
}
