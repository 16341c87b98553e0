import type { AppFunction } from '@x/scanner';
import { isHandler } from './find-handlers';
import { metadataOf } from './metadata-of';
import { methodsOf } from './methods-of';

/** Tokens by which a watch knows a controller's method, and the interceptors that may answer in its place. */
export interface HandlerSteps {
  middleware: [interceptors: object];
  handlers: [method: object];
}

const byPrototype = new WeakMap<object, Map<string, HandlerSteps>>();

/** The function itself would not do: a constructor may bind it, and a tracing agent wrap it. */
export function stepsForMethod(prototype: object, name: string): HandlerSteps {
  const byName = byPrototype.get(prototype) ?? new Map<string, HandlerSteps>();
  const steps = byName.get(name) ?? { middleware: [{}], handlers: [{}] };
  byPrototype.set(prototype, byName.set(name, steps));
  return steps;
}

/** The steps of the method that Nest is about to run as `callback`. */
export function stepsForCallback(instance: object, callback: AppFunction): HandlerSteps | undefined {
  const prototype = Object.getPrototypeOf(instance) as object;
  if (Reflect.get(prototype, callback.name) === callback) return stepsForMethod(prototype, callback.name);
  const methods = methodsOf(prototype).filter(isHandler);
  const address = (method: AppFunction): string =>
    JSON.stringify([metadataOf(method, 'method'), metadataOf(method, 'path'), metadataOf(method, 'version')]);
  const found =
    methods.find(({ name }) => Reflect.get(instance, name) === callback) ??
    methods.find(({ name }) => name === callback.name) ??
    methods.find(({ implementation }) => address(implementation) === address(callback));
  return found && stepsForMethod(prototype, found.name);
}
