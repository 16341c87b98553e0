import type { Annotations, Example, Schema } from '@x/core';
import type { AppFunction } from './adapter';

/** What `tool()` and `@Tool()` can say about a route. All of it is optional. */
export interface ToolOptions {
  /** Replaces the ID that is made from the route, such as `orders.refund`. */
  name?: string;
  description?: string;
  documentation?: string;
  tags?: readonly string[];
  examples?: readonly Example[];
  /** The route is not a tool, and no other tool can reach it. */
  hidden?: boolean;
  requiresApproval?: boolean;
  /** Answer at once with a job ID, and make the request later. */
  background?: boolean;
  annotations?: Partial<Annotations>;
  timeoutMs?: number;
  /** All inputs in one object. Path parameters go to the path; the rest to the body, or the query of a GET. */
  inputSchema?: Schema;
  params?: Schema;
  query?: Schema;
  body?: Schema;
  headers?: Schema;
  /** The media type in which the route reads its body. The default is JSON. */
  bodyType?: string;
  /** When given, it is published, and a response that does not fit it fails the call. */
  outputSchema?: Schema;
}

// A registered symbol, as the app and the command line may each have their own copy of this package.
const MARKER = Symbol.for('x-scan.tool');

/**
 * Makes a function, such as a middleware that does nothing, carry what the user said about a route.
 *
 * @example
 * const tool = (options: ToolOptions) => markTool((req, res, next) => next(), options);
 */
export function markTool<Carrier extends AppFunction>(carrier: Carrier, options: ToolOptions): Carrier {
  return Object.defineProperty(carrier, MARKER, { value: options, configurable: true });
}

/**
 * What the marked functions among these say. A later one wins.
 *
 * @example
 * markerOf([tool({ hidden: true }), handler]); // { hidden: true }
 */
export function markerOf(functions: readonly AppFunction[]): ToolOptions | undefined {
  const markers = functions.flatMap((each) => (each as { [MARKER]?: ToolOptions })[MARKER] ?? []);
  return markers.length ? markers.reduce((merged, marker) => ({ ...merged, ...marker })) : undefined;
}
