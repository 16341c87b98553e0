import type { AppFunction } from '@x/scanner';
import type { ApiOperation, ApiParameter, ApiResponse, ApiValue } from './api-options';

/** The keys under which decorators leave what they say. */
const KEYS = {
  path: 'path',
  method: 'method',
  host: 'host',
  version: '__version__',
  guards: '__guards__',
  pipes: '__pipes__',
  interceptors: '__interceptors__',
  parameterTypes: 'design:paramtypes',
  routeArguments: '__routeArguments__',
  modulePath: '__module_path__',
  fastifyConstraints: '__fastify_route_constraints__',
  fastifySchema: '__fastify_route_schema__',
  apiTags: 'swagger/apiUseTags',
  apiOperation: 'swagger/apiOperation',
  apiParameters: 'swagger/apiParameters',
  apiHeaders: 'swagger/apiHeaders',
  apiConsumes: 'swagger/apiConsumes',
  apiResponses: 'swagger/apiResponse',
  apiExtraModels: 'swagger/apiExtraModels',
  apiSchemas: 'swagger/apiSchema',
  apiPropertyNames: 'swagger/apiModelPropertiesArray',
  apiProperty: 'swagger/apiModelProperties',
} as const;

type Versions = string | symbol | (string | symbol)[];

interface Metadata {
  path: string | string[];
  method: number;
  host: string | RegExp | (string | RegExp)[];
  version: Versions;
  guards: unknown[];
  pipes: unknown[];
  interceptors: unknown[];
  parameterTypes: unknown[];
  /** By `kind:position`. */
  routeArguments: Record<
    string,
    { index: number; data?: unknown; pipes?: unknown[]; schema?: object; factory?: AppFunction }
  >;
  modulePath: string;
  fastifyConstraints: Record<string, unknown>;
  fastifySchema: Partial<Record<string, object>>;
  apiTags: string[];
  apiOperation: ApiOperation;
  apiParameters: ApiParameter[];
  apiHeaders: ApiParameter[];
  apiConsumes: string[];
  /** By status. */
  apiResponses: Record<string, ApiResponse>;
  apiExtraModels: { name: string }[];
  apiSchemas: { name?: string }[];
  /** Each with a colon in front. */
  apiPropertyNames: string[];
  apiProperty: ApiValue;
}

// Nest loads reflect-metadata, so this is there whenever an app is.
const reflect = Reflect as unknown as {
  getMetadata(key: string, target: object, property?: string): unknown;
};

/** What a decorator said about a class or a method. Some keys end in a `suffix`, or belong to a `property`. */
export function metadataOf<Name extends keyof Metadata>(
  target: object,
  name: Name,
  { property, suffix = '' }: { property?: string; suffix?: string } = {},
): Metadata[Name] | undefined {
  return reflect.getMetadata(KEYS[name] + suffix, target, property) as Metadata[Name] | undefined;
}
