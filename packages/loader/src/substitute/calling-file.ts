import { fileURLToPath } from 'node:url';

type Callee = (...args: never[]) => unknown;

/** The file whose code called `callee`, which must be running. Empty where Node itself did. */
export const callingFile = (callee: Callee): string => callingFiles(callee, 1)[0] ?? '';

/** The files on the stack below `callee`, nearest first. */
export function callingFiles(callee: Callee, depth = 20): string[] {
  const earlier = {
    prepareStackTrace: Reflect.get(Error, 'prepareStackTrace'),
    stackTraceLimit: Error.stackTraceLimit,
  };
  const trace: { stack?: string[] } = {};
  Error.stackTraceLimit = depth;
  Error.prepareStackTrace = (_, callers) => callers.map((caller) => caller.getFileName() ?? '');
  Error.captureStackTrace(trace, callee);
  const locations = trace.stack ?? [];
  Object.assign(Error, earlier);
  return locations.map((location) => (location.startsWith('file:') ? fileURLToPath(location) : location));
}
