// Express can't be told to pass over a layer, and moving layers would reorder the app's own traffic.
// So the method that runs a layer is shadowed on that one layer, and steps aside for chosen requests.
import type { IncomingMessage } from 'node:http';
import type { Layer } from '../layers/layer';

type RunLayer = (this: Layer, req: IncomingMessage, res: unknown, next: () => unknown) => unknown;

const skippedBy = new WeakMap<IncomingMessage, readonly Layer[]>();
const shadowed = new WeakSet<Layer>();

/** Lets one request pass these layers as if they were not there. */
export function skipLayers(req: IncomingMessage, layers: readonly Layer[]): void {
  skippedBy.set(req, [...(skippedBy.get(req) ?? []), ...layers]);
  for (const layer of layers) if (!shadowed.has(layer)) shadow(layer);
}

function shadow(layer: Layer): void {
  const method = 'handleRequest' in layer ? 'handleRequest' : 'handle_request';
  const run = Reflect.get(layer, method) as RunLayer;
  const value: RunLayer = function (req, res, next) {
    return skippedBy.get(req)?.includes(layer) ? next() : run.call(this, req, res, next);
  };
  Object.defineProperty(layer, method, { value, configurable: true, writable: true });
  shadowed.add(layer);
}
