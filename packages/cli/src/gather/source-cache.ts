import { dirname } from 'node:path';
import { digest, digestCode, DiskCache, ownWork } from '@x/loader/internal';
import { readApp, type ReadAppOptions, type Remember, type SourceApp } from '@x/source-reader/internal';

const READING_PACKAGES = ['@x/core', '@x/scanner', '@x/source-reader'];

const cache = new DiskCache('source', () => [
  ...READING_PACKAGES.map((name) => digestCode(dirname(require.resolve(name)))),
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the compiler itself takes long to load
  (require('typescript/package.json') as { version: string }).version,
]);

/** Keeps what was read from an app's source between runs, until a file that the reading looked at changes. */
export const rememberReading: Remember = (key, read) =>
  cache.rememberWithFiles(key, () => ownWork(read, 'Reading the source'));

/** An app as its source shows it. A stored result holds while the variables that the app reads are the same. */
export function readAppSource({ env = {}, ...options }: ReadAppOptions): SourceApp | undefined {
  const digestOf = (names: readonly string[]): string =>
    digest(JSON.stringify(names.map((name) => env[name])));
  const read = (key?: string) =>
    rememberReading(['app', options, key], () => {
      const asked = new Set<string>();
      const watched = new Proxy(env, {
        get: (_, name: string) => (asked.add(name), env[name]),
        getOwnPropertyDescriptor: (_, name: string) => (
          asked.add(name),
          Reflect.getOwnPropertyDescriptor(env, name)
        ),
      });
      const app = readApp({ ...options, env: watched });
      return { app, names: [...asked], values: digestOf([...asked]) };
    });
  const first = read();
  return first.values === digestOf(first.names) ? first.app : read(digest(JSON.stringify(env))).app;
}
