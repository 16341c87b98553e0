/** The keys under which decorators leave what they say. */
const KEYS = {
  path: 'path',
  method: 'method',
  host: 'host',
  version: '__version__',
  guards: '__guards__',
  routeArguments: '__routeArguments__',
  modulePath: '__module_path__',
  fastifyConstraints: '__fastify_route_constraints__',
  apiTags: 'swagger/apiUseTags',
} as const;

type Versions = string | symbol | (string | symbol)[];

interface Metadata {
  path: string | string[];
  method: number;
  host: string | RegExp | (string | RegExp)[];
  version: Versions;
  guards: unknown[];
  /** By `kind:position`. */
  routeArguments: Record<string, { index: number }>;
  modulePath: string;
  fastifyConstraints: Record<string, unknown>;
  apiTags: string[];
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
