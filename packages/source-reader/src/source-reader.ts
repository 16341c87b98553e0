import type { RouteReader } from '@x/scanner';
import type * as reading from './read-source';

/** Where the app's source is. */
export interface SourceReaderOptions {
  /** The file that starts or exports the app. It may be compiled, with or without a source map. */
  entry: string;
}

/**
 * Reads what an app's source says about its routes: declared types, what handlers read from the request,
 * and comments. It runs none of that source, and type errors do not stop it.
 *
 * @example
 * mountMcp(app, { readers: [sourceReader({ entry: __filename })] });
 */
export function sourceReader({ entry }: SourceReaderOptions): RouteReader {
  return (routes, framework) => {
    if (!routes.length) return { facts: new Map() };
    try {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- the compiler is loaded only for a scan
      const { readSource } = require('./read-source') as typeof reading;
      return readSource(entry, routes, framework);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      const message = `Types and comments are missing, because the source at ${entry} could not be read: ${cause}`;
      return { facts: new Map(), warnings: [{ message }] };
    }
  };
}
