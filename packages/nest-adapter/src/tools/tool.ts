import { ModuleError } from '@x/core';
import type { ToolOptions } from '@x/scanner';
import { prototypeChain } from '../app/methods-of';

// A registered symbol, as the app and the command line may each have their own copy of this package.
const MARKERS = Symbol.for('x-scan.nest.tools');

/** By method name. What is said of the whole class is under `constructor`. */
type Markers = Map<string | symbol, ToolOptions>;

/**
 * On a route, it refines or hides that route's tool. On a method of a provider, it makes the method a tool,
 * which is called with `(inputs, context)`. On a class, it gives defaults to the tools of that class.
 *
 * @example
 * class OrdersController {
 *   @Post(':id/refund')
 *   @Tool({ description: 'Refund an order', requiresApproval: true })
 *   refund() {}
 * }
 */
export function Tool(options: ToolOptions = {}): ClassDecorator & MethodDecorator {
  // Kept on the class and not on the method, which a later decorator may replace with a wrapper.
  return (target: object, method?: string | symbol): void => {
    const fault = faultOf(target, method, options);
    if (fault) throw new ModuleError('CONFIG_INVALID', fault);
    const prototype = typeof target === 'function' ? (target.prototype as object) : target;
    const markers = ownMarkers(prototype) ?? new Map<string | symbol, ToolOptions>();
    const key = method ?? 'constructor';
    markers.set(key, merge(markers.get(key) ?? {}, options));
    Object.defineProperty(prototype, MARKERS, { value: markers });
  };
}

/** Whether a method is marked itself, and its options over those of its class and of the classes above. */
export function toolOptionsOf(
  prototype: object,
  method: string,
): { isMarked: boolean; merged: ToolOptions | undefined } {
  const chain = prototypeChain(prototype).reverse().map(ownMarkers);
  const said = (key: string): ToolOptions[] => chain.flatMap((markers) => markers?.get(key) ?? []);
  const own = said(method);
  const all = [...said('constructor'), ...own];
  return { isMarked: own.length > 0, merged: all.length ? all.reduce(merge) : undefined };
}

export function hasTools(prototype: object): boolean {
  return prototypeChain(prototype).some(ownMarkers);
}

function ownMarkers(prototype: object): Markers | undefined {
  return Object.getOwnPropertyDescriptor(prototype, MARKERS)?.value as Markers | undefined;
}

function merge(defaults: ToolOptions, options: ToolOptions): ToolOptions {
  const merged = { ...defaults, ...options };
  if (defaults.tags && options.tags) merged.tags = [...new Set([...defaults.tags, ...options.tags])];
  if (defaults.annotations) merged.annotations = { ...defaults.annotations, ...options.annotations };
  return merged;
}

function faultOf(target: object, method: string | symbol | undefined, { name }: ToolOptions): string | false {
  if (typeof target !== 'function') return false;
  if (method !== undefined) return `@Tool() cannot mark the static method ${target.name}.${String(method)}.`;
  return name !== undefined && `@Tool() on ${target.name} cannot give a name. Name each of its methods.`;
}
