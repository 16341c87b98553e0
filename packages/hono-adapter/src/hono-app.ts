import type { AppFunction } from '@x/scanner';

/** One registered function: Hono keeps an entry for each, middleware or handler. */
export interface RouteEntry {
  readonly method: string;
  readonly path: string;
  readonly handler: AppFunction;
}

/** The part of a Hono app that x-scan uses. It is spelled out here so that any copy of Hono 4 or 5 fits. */
export interface HonoApp {
  readonly routes: readonly RouteEntry[];
  readonly router: object;
  getPath(request: Request, options?: { env?: unknown }): string;
  fetch(request: Request, env?: unknown, executionContext?: unknown): Response | Promise<Response>;
}

/** The part of a handler's `c` that x-scan uses. */
export interface HonoContext {
  readonly req: { readonly raw: Request; arrayBuffer(): Promise<ArrayBuffer> };
  readonly env: unknown;
  readonly executionCtx: unknown;
}

export type Next = () => Promise<void>;

/** The `env` with which `getPath` is asked about a request that is not going to be sent. */
export const TRIAL_ENV = {};

export function assertHonoApp(app: unknown): void {
  const { routes, router, fetch } = Object(app) as Partial<Record<keyof HonoApp, unknown>>;
  if (Array.isArray(routes) && router && typeof fetch === 'function') return;
  throw new TypeError(`Expected a Hono app, as made by new Hono(), but got ${describe(app)}.`);
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (value instanceof Promise) return 'a promise. Await it first';
  if (typeof value !== 'object') return `a ${typeof value}`;
  if ('fetch' in value) return 'an object with a fetch function. Pass the app that it calls';
  return 'default' in value ? 'a module. Pass its default export' : 'another kind of object';
}
