// Express can't be told to pass over a layer, and moving layers would reorder the app's own traffic.
// So the method that runs a layer is shadowed on that one layer, and acts otherwise for chosen requests.
import type { IncomingMessage } from 'node:http';
import type { Layer } from '../layers/layer';
import type { Way } from './find-way';

type Next = (signal?: unknown) => unknown;
type RunLayer = (this: Layer, req: IncomingMessage, res: unknown, next: Next) => unknown;

interface Course {
  way: Way;
  arrive: (next: Next) => unknown;
  /** What the way was found for. */
  method: string | undefined;
  url: string | undefined;
}

const courses = new WeakMap<IncomingMessage, Course[]>();
const shadowed = new WeakSet<Layer>();

/**
 * Lets one request pass the skipped layers as if they were not there. When the last stop hands it on unchanged
 * it goes straight to `arrive`, which spares it a try at each of the app's routes.
 */
export function steerRequest(req: IncomingMessage, way: Way, arrive: Course['arrive']): void {
  courses.set(req, [...(courses.get(req) ?? []), { way, arrive, method: req.method, url: req.url }]);
  for (const layer of [...way.skipped, way.lastStop]) if (layer && !shadowed.has(layer)) shadow(layer);
}

function shadow(layer: Layer): void {
  const method = 'handleRequest' in layer ? 'handleRequest' : 'handle_request';
  const shadowing = Object.hasOwn(layer, method) ? (Reflect.get(layer, method) as RunLayer) : undefined;
  const value: RunLayer = function (req, res, next) {
    // Looked up each time, since the first tool call wraps the method that all layers share.
    const run = shadowing ?? (Reflect.get(Object.getPrototypeOf(layer) as object, method) as RunLayer);
    const own = courses.get(req);
    if (own?.some(({ way }) => way.skipped.includes(layer))) return next();
    const course = own?.find(({ way }) => way.lastStop === layer);
    if (!course) return run.call(this, req, res, next);
    return run.call(this, req, res, (signal) =>
      signal || req.url !== course.url || req.method !== course.method ? next(signal) : course.arrive(next),
    );
  };
  Object.defineProperty(layer, method, { value, configurable: true, writable: true });
  shadowed.add(layer);
}
