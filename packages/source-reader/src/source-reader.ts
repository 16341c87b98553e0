import type { Reading, Route, RouteReader } from '@x/scanner';
import type * as reading from './read-source';
import { describeLiveApp, locateApp, unreadableFacts } from './sites/live-app';

/** Where the app's source is. */
export interface SourceReaderOptions {
  /** The file that starts or exports the app. It may be compiled, with or without a source map. */
  entry: string;
}

/** Gives an earlier result for the same key if none of the files that `read` looked at has changed. Both are JSON. */
export type Remember = <Result>(key: unknown, read: () => Result) => Result;

/**
 * Reads what an app's source says about its routes: declared types, what handlers read from the request,
 * and comments. It runs none of that source, and type errors do not stop it.
 *
 * @example
 * mountMcp(app, { readers: [sourceReader({ entry: __filename })] });
 */
export function sourceReader({ entry }: SourceReaderOptions): RouteReader {
  return cachingSourceReader({ entry }, (_key, read) => read());
}

/** A `sourceReader` that loads no compiler while the source and the routes are the same as in an earlier scan. */
export function cachingSourceReader({ entry }: SourceReaderOptions, remember: Remember): RouteReader {
  return (routes, framework) => {
    if (!routes.length) return { facts: new Map() };
    try {
      return readRoutes(entry, routes, framework, remember);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      const message = `Types and comments are missing, because the source at ${entry} could not be read: ${cause}`;
      return { facts: new Map(), warnings: [{ message }] };
    }
  };
}

function readRoutes(entry: string, routes: readonly Route[], framework: string, remember: Remember): Reading {
  const app = locateApp(entry, routes);
  const read = remember([framework, describeLiveApp(app)], () => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the compiler is loaded only for a scan
    const { readSource } = require('./read-source') as typeof reading;
    return readSource(app, framework);
  });
  return {
    facts: new Map([
      ...app.routes.map(({ route }, index) => [route, read[index] ?? []] as const),
      ...[...app.failures].map(([route, error]) => [route, unreadableFacts(error)] as const),
    ]),
  };
}
