import type { AppFunction } from '@x/scanner';

// The parts of Nest that are used here. None is imported, so the app's own copy is the only one in play.

export type Class = (new (...parameters: unknown[]) => object) & { prototype: object };

/** Holds all that Nest knows about an app. */
export interface Container {
  readonly applicationConfig: AppConfig;
  readonly contextOptions?: { preview?: boolean };
  getModules(): ReadonlyMap<string, NestModule> & { applicationId: string };
  /** A standalone context has none, and a testing module gets one late. */
  getHttpAdapterRef(): HttpAdapter | null | undefined;
}

export interface AppConfig {
  getGlobalPrefix(): string;
  getGlobalPrefixOptions(): { exclude?: { requestMethod: number; pathRegex: RegExp }[] };
  getVersioning(): Versioning | undefined;
  getGlobalPipes(): unknown[];
  getGlobalRequestPipes(): Provider[];
  /** Since Nest 12. */
  getRouteResolutionStrategy?(): string | undefined;
}

/** The symbol is `VERSION_NEUTRAL`. */
export type Version = string | symbol;

export const VERSIONING = { uri: 0, header: 1, mediaType: 2, custom: 3 } as const;

export type Versioning = { defaultVersion?: Version | Version[] } & (
  | { type: typeof VERSIONING.uri; prefix?: string | false }
  | { type: typeof VERSIONING.header; header: string }
  | { type: typeof VERSIONING.mediaType; key: string }
  | { type: typeof VERSIONING.custom; extractor: (request: unknown) => unknown }
);

export interface NestModule {
  readonly metatype: Class;
  readonly imports: ReadonlySet<NestModule>;
  readonly controllers: ReadonlyMap<unknown, Provider & { metatype: Class }>;
  readonly providers: ReadonlyMap<unknown, Provider>;
  /** The pipes, guards and interceptors that its controllers name by class. */
  readonly injectables: ReadonlyMap<unknown, Provider>;
}

export interface Provider {
  readonly token: unknown;
  readonly name: unknown;
  /** The class or the factory. A value has none. */
  readonly metatype: Class | AppFunction | null | undefined;
  /** Only a factory has this. */
  readonly inject?: unknown[] | null;
  readonly instance: unknown;
  readonly isAlias?: boolean;
}

/** Nest's wrapper around Express or Fastify. */
export interface HttpAdapter {
  getType(): string;
  getInstance(): unknown;
  /** Since Nest 11. */
  normalizePath?(path: string): string;
  init?(): Promise<void>;
  close(): unknown;
}
