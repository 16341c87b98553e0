import type { AppFunction } from '@x/scanner';

/** A path as it was given to Express. */
export type GivenPath = string | RegExp | GivenPath[];

export type Matcher = (path: string) => false | { path: string };

/** One entry of a router: a middleware, a nested router or a route. A route's functions are layers too. */
export interface Layer {
  readonly handle: AppFunction;
  /** The name that the function had when it was added. */
  readonly name: string;
  readonly route?: LayerRoute;
  /** Within a route. A function added by `route.all` has none. */
  readonly method?: string;
  /** Express 4. */
  readonly regexp?: RegExp;
  readonly keys?: readonly { name: string | number }[];
  /** Express 5: one for each path. */
  readonly matchers?: readonly Matcher[];
  /** Express 5: whether it is mounted at the root. */
  readonly slash?: boolean;
  /** Express 5, since router 2.3. */
  readonly rawPath?: GivenPath;
}

export interface LayerRoute {
  readonly path: GivenPath;
  readonly stack: readonly Layer[];
}

export interface Router {
  readonly stack: readonly Layer[];
}

/** Connect apps have a `stack` too, but no `param`. */
export function isRouter(value: unknown): value is Router {
  return typeof value === 'function' && 'stack' in value && 'param' in value && Array.isArray(value.stack);
}

/** Express tells an error handler by its four parameters. */
export function isErrorHandler({ handle }: Layer): boolean {
  return handle.length > 3;
}
