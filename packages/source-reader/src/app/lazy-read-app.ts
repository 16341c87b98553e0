import type * as reading from './read-app';

/** Finds an app's routes and their inputs without running any of it. It gives nothing if the entry makes no app. */
export function readApp(options: reading.ReadAppOptions): reading.SourceApp | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the compiler is loaded only for a scan
  return (require('./read-app') as typeof reading).readApp(options);
}
