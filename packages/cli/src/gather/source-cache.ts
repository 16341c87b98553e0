import { dirname } from 'node:path';
import { digestCode, DiskCache, ownWork } from '@x/loader/internal';
import type { Remember } from '@x/source-reader/internal';

const READING_PACKAGES = ['@x/core', '@x/scanner', '@x/source-reader'];

const cache = new DiskCache('source', () => [
  ...READING_PACKAGES.map((name) => digestCode(dirname(require.resolve(name)))),
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the compiler itself takes long to load
  (require('typescript/package.json') as { version: string }).version,
]);

/** Keeps what was read from an app's source between runs, until a file that the reading looked at changes. */
export const rememberReading: Remember = (key, read) =>
  cache.rememberWithFiles(key, () => ownWork(read, 'Reading the source'));
