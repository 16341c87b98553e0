import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isFile, readText } from '../files';
import { isProjectSource } from '../compile/source-kind';
import { callingFile } from './calling-file';
import { foreignApi } from './foreign-api';

const HONO_ADAPTER = /[\\/](@hono|hono[\\/].*[\\/]adapter)[\\/]bun[\\/]/;
const MENTIONS_BUN = /\bbun\b/;

/** What an app needs of Bun to start. */
export const BUN_EXPORTS = { env: process.env, sleep, serve };

/**
 * Defines `Bun` in a project that is written for it. Only the project's code and `hono/bun` see it:
 * any other library would take it as a sign to use Bun's own APIs.
 */
export function defineBun(root: string): void {
  const hasLockFile = ['bun.lock', 'bun.lockb'].some((name) => isFile(join(root, name)));
  if ('Bun' in globalThis || !(hasLockFile || MENTIONS_BUN.test(readText(join(root, 'package.json')))))
    return;

  const bun = foreignApi('Bun', BUN_EXPORTS);
  const get = (): object | undefined => {
    const file = callingFile(get);
    const expectsBun = isProjectSource(file) && !/\btypeof Bun\b(?!\.)/.test(readText(file));
    return expectsBun || HONO_ADAPTER.test(file) ? bun : undefined;
  };
  Object.defineProperty(globalThis, 'Bun', { configurable: true, get });
}

/** Listens as every server of the app does: in pretence. */
function serve({
  port = 3000,
  hostname = 'localhost',
}: {
  port?: number | string;
  hostname?: string;
}): object {
  const server = createServer().listen(Number(port), hostname);
  const url = new URL(`http://localhost:${port}`);
  return { port: Number(port), hostname, url, stop: () => void server.close() };
}
