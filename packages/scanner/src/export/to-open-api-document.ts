import { Executor, type JsonSchema, type Logger, type ModuleFilter, type Registry } from '@x/core';
import { SharedSchemas } from '@x/core/internal';
import type { PathPart } from '../paths/path-part';
import { routeOf } from '../route-module';
import { describeOperation } from './describe-operation';
import { OpenApiPaths } from './open-api-paths';
import { parametersIn, pathSpellings, type Spelling } from './path-spellings';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

/** What the document says about the API as a whole. */
export interface OpenApiDocumentOptions extends ModuleFilter {
  /** The default is `API`. */
  title?: string;
  /** The version of the API. The default is `1.0.0`. */
  version?: string;
  /** Where the app is reached, such as `https://api.example.com`. */
  serverUrl?: string;
  /** Where warnings go. The default is the executor's logger, or stderr. */
  logger?: Logger;
}

/** An OpenAPI 3.1 document, as plain JSON. */
export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string };
  servers?: { url: string }[];
  /** Operations, by path and then by method. */
  paths: Record<string, Record<string, object>>;
  components?: { schemas: Record<string, JsonSchema> };
}

/**
 * Describes the app's own routes as OpenAPI 3.1. Hand-written modules have no route, and are not in it.
 *
 * @example
 * const document = toOpenApiDocument(new Registry(await scan(app)), { title: 'Shop' });
 */
export function toOpenApiDocument(
  source: Registry | Executor,
  options: OpenApiDocumentOptions = {},
): OpenApiDocument {
  const { title = 'API', version = '1.0.0', serverUrl } = options;
  const executor = source instanceof Executor ? source : new Executor(source);
  const leaveOut = (id: string, why: string): void =>
    (options.logger ?? executor.logger).warn({}, `${id} is left out of the OpenAPI document: ${why}.`);
  const shared = new SharedSchemas();
  const paths = new OpenApiPaths();
  const shorterSpellings: Parameters<OpenApiPaths['add']>[] = [];

  for (const module of executor.list({ filter: options })) {
    const { id, metadata } = module;
    const route = routeOf(module);
    const template = metadata.http_template as PathPart[] | undefined;
    if (!route || !template) continue;
    const method = route.method.toLowerCase();
    if (!METHODS.includes(method)) {
      leaveOut(id, `version 3.1 has no method ${route.method}`);
      continue;
    }
    const operation = describeOperation(module, route, shared);
    const [fullest = [], ...others] = pathSpellings(template);
    if (!paths.add(method, fullest, id, operation)) {
      leaveOut(
        id,
        `it has room for one ${route.method} ${route.path}. To export this one, exclude the other`,
      );
    }
    for (const other of others) {
      shorterSpellings.push([method, other, `${id}-${namesMissing(fullest, other)}`, operation]);
    }
  }
  // They come last, so that none takes the place of a route that has just that path.
  for (const each of shorterSpellings) paths.add(...each);

  const schemas = shared.definitions;
  return {
    openapi: '3.1.0',
    info: { title, version },
    ...(serverUrl && { servers: [{ url: serverUrl }] }),
    paths: paths.toObject(),
    ...(Object.keys(schemas).length > 0 && { components: { schemas } }),
  };
}

function namesMissing(fullest: Spelling, shorter: Spelling): string {
  const missing = parametersIn(fullest).filter((part) => !shorter.includes(part));
  return ['without', ...missing.map(({ name }) => name)].join('-');
}
