import type { AppFunction } from '../adapter';
import type { InputLocation, RouteFacts } from '../route-facts';

/**
 * How a framework's functions get at the parts of a request. Paths start at a name from `parameters`,
 * whatever the app calls it. `await` makes no difference.
 *
 * @example
 * const hono: RequestSpelling = {
 *   parameters: ['c'],
 *   parts: { 'c.req.json()': 'body', 'c.req.query()': 'query', 'c.req.valid(json)': 'body' },
 *   raw: { 'c.req.url': ['query'], 'c.req.raw': ['query', 'body'] },
 * };
 */
export interface RequestSpelling {
  /** Names for a function's parameters, by position. */
  parameters: readonly string[];
  /** With `c.req.query()` listed, `c.req.query('page')` is one field. `valid(json)` matches that argument only. */
  parts: Readonly<Record<string, InputLocation>>;
  /** Other ways to reach a part, which can't be followed, such as `req.url`. */
  raw?: Readonly<Record<string, readonly InputLocation[]>>;
  /** Paths that mean another, such as `res.req`. */
  aliases?: Readonly<Record<string, string>>;
  /**
   * Describes a library's middleware, which is then not read. It is asked about each function that gets the
   * request, and about the owner of such a method. Facts without inputs say that it reads nothing.
   */
  recognize?: (value: object) => RouteFacts | undefined;
}

/** A parameter that is itself a part of the request, or with `name` one field of it. */
export interface PartParameter {
  in: InputLocation;
  name?: string;
}

/** A function that a route runs, and how it is called. */
export interface LiveCall {
  fn: AppFunction;
  /** By position: a path of the spelling, a part, or nothing of interest. By default, the spelling's own. */
  parameters?: readonly (string | PartParameter | undefined)[];
  /** Its `this`, such as a controller. */
  self?: unknown;
  /** It runs for many routes, so merely passing a part around doesn't show that this route takes one. */
  shared?: boolean;
}
