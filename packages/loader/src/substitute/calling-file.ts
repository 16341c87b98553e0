import { fileURLToPath } from 'node:url';

/** The file whose code called `callee`, which must be running. Empty where Node itself did. */
export function callingFile(callee: (...args: never[]) => unknown): string {
  const format: unknown = Reflect.get(Error, 'prepareStackTrace');
  const trace: { stack?: string } = {};
  Error.prepareStackTrace = (_, [caller]) => caller?.getFileName();
  Error.captureStackTrace(trace, callee);
  const location = trace.stack ?? '';
  Reflect.set(Error, 'prepareStackTrace', format);
  return location.startsWith('file:') ? fileURLToPath(location) : location;
}
