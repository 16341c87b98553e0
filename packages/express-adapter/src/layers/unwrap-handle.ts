// express-async-errors and tracing agents replace a layer's function with a wrapper, and offer no way back.
// The layer still has the old name, and the wrapper's closure still has the function.
import { closureOf, type AppFunction } from '@x/scanner';
import type { Layer } from './layer';

const MAX_WRAPPERS = 3;

const originals = new WeakMap<AppFunction, AppFunction>();

/** The function that the app gave to Express. */
export function unwrapHandle({ handle, name }: Layer): AppFunction {
  if (nameOf(handle) === name) return handle;
  const original = originals.get(handle) ?? findWrapped(handle, name, MAX_WRAPPERS) ?? handle;
  originals.set(handle, original);
  return original;
}

function findWrapped(wrapper: AppFunction, name: string, depth: number): AppFunction | undefined {
  // The innermost function in reach is the one that the wrapper was made for.
  const wrapped = [...(closureOf(wrapper)?.values() ?? [])].find(
    (value): value is AppFunction => typeof value === 'function' && value !== wrapper,
  );
  if (!wrapped || nameOf(wrapped) === name) return wrapped;
  return depth > 1 ? findWrapped(wrapped, name, depth - 1) : undefined;
}

function nameOf(fn: AppFunction): string {
  return fn.name || '<anonymous>';
}
