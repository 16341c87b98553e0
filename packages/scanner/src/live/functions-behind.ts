import type { AppFunction } from '../adapter';
import { targetOf } from '../closures/target-of';

/**
 * A function and those that it hands its first parameter to, outermost first, with `bind` looked through.
 * For a wrapped handler, these are the wrapper and then the handler.
 *
 * @example
 * functionsBehind(catchAsync(createTask)); // [the wrapper, createTask]
 */
export function functionsBehind(fn: AppFunction): AppFunction[] {
  return [targetOf(fn).fn];
}
