// `every()` and Hono 5's `defineHandler()` run functions of the app that only their closures hold.
import { closureOf, type AppFunction } from '@x/scanner';
import { isFunction } from './validator-closure';

/** The functions that `every()` runs in turn, or else the function itself. */
export function membersOf(fn: AppFunction): AppFunction[] {
  const members = /^every\d*$/.test(fn.name) ? closureOf(fn)?.get('middleware') : undefined;
  return Array.isArray(members) ? members.filter(isFunction).flatMap(membersOf) : [fn];
}

/** The handler that was given to `defineHandler(validations)`. */
export function definedHandlerOf(fn: AppFunction): AppFunction | undefined {
  const run = closureOf(fn)?.get('run');
  const handler = isFunction(run) ? closureOf(run)?.get('handler') : undefined;
  return isFunction(handler) ? handler : undefined;
}
