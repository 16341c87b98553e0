import { METHODS } from 'node:http';
import { callsNext, markerOf, type AppFunction, type Route } from '@x/scanner';
import { isErrorHandler, type Layer, type LayerRoute } from '../layers/layer';
import { unwrapHandle } from '../layers/unwrap-handle';

/** The functions that a route runs for one method. */
export interface Chain {
  method: string;
  handlers: AppFunction[];
  /** The handlers, and the markers that stand after the last of them. */
  functions: AppFunction[];
  passesOn: boolean;
  steps: NonNullable<Route['steps']>;
}

/** Splits a route by method. What it does for every method comes last, as `ALL`. */
export function chainsOf(route: LayerRoute): Chain[] {
  const stack = route.stack.filter((layer) => !isErrorHandler(layer));
  const methods = new Set(stack.flatMap(({ method }) => method ?? []));
  // `app.all()` adds its functions once for each method that Node knows.
  if (METHODS.every((method) => methods.has(method.toLowerCase()))) {
    const each = [...methods].map((method) => chainOf('ALL', layersFor(method, stack)).steps);
    const steps = {
      middleware: each.flatMap(({ middleware }) => middleware),
      handlers: each.flatMap(({ handlers }) => handlers),
    };
    return [{ ...chainOf('ALL', layersFor('get', stack)), steps }];
  }
  const chains = [...methods].map((method) => chainOf(method.toUpperCase(), layersFor(method, stack)));
  const forAll = stack.filter(({ method }) => !method);
  return forAll.length ? [...chains, chainOf('ALL', forAll)] : chains;
}

/** In `.get(read).all(notAllowed)`, a GET ends at `read`. */
function layersFor(method: string, stack: readonly Layer[]): Layer[] {
  const layers = stack.filter((layer) => !layer.method || layer.method === method);
  const lastOwn = layers.findLastIndex((layer) => layer.method);
  const end = layers.findIndex((layer, index) => index >= lastOwn && !callsNext(unwrapHandle(layer), 2));
  return end < 0 ? layers : layers.slice(0, end + 1);
}

function chainOf(method: string, layers: readonly Layer[]): Chain {
  const functions = layers.map(unwrapHandle);
  const handlers = functions.slice(0, functions.findLastIndex((each) => !markerOf([each])) + 1);
  const last = handlers.at(-1);
  const handler = layers[handlers.length - 1];
  const steps = {
    middleware: layers.filter((layer) => layer !== handler),
    handlers: handler ? [handler] : [],
  };
  return { method, handlers, functions, steps, passesOn: !last || callsNext(last, 2) };
}
