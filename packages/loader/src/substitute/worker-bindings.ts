/* eslint-disable @typescript-eslint/no-require-imports -- the parsers are loaded only for a Worker */
import { join } from 'node:path';
import type * as jsonc from 'jsonc-parser';
import type * as toml from 'smol-toml';
import { isFile, readText, valueAt } from '../files';
import { readEnvFile } from '../contain/load-env-file';

interface HonoApp {
  fetch: (request: Request, env?: object, executionContext?: object) => unknown;
}

const CONFIGS = ['wrangler.jsonc', 'wrangler.json', 'wrangler.toml'];

/** On Node a promise runs to its end without being waited for. */
const EXECUTION_CONTEXT = { waitUntil: () => undefined, passThroughOnException: () => undefined, props: {} };

const configIn = (root: string) => CONFIGS.map((name) => join(root, name)).find(isFile);

/** The variables that `wrangler dev` gives a Worker. The environment may override each. */
export function workerVariables(root: string): Record<string, unknown> {
  const secrets = join(root, isFile(join(root, '.dev.vars')) ? '.dev.vars' : '.env');
  const declared = { ...(valueAt(readConfig(root), 'vars') as object | undefined), ...readEnvFile(secrets) };
  return Object.fromEntries(
    Object.entries(declared).map(([name, value]) => [name, process.env[name] ?? value]),
  );
}

/** In a Worker's project, gives each request to the app its `c.env` and `c.executionCtx`. */
export function bindAsWorker(app: object, root: string): void {
  if (configIn(root) === undefined) return;
  const variables = workerVariables(root);
  const hono = app as HonoApp;
  const { fetch } = hono;
  hono.fetch = (request, env, context) =>
    fetch(request, { ...variables, ...env }, context ?? EXECUTION_CONTEXT);
}

function readConfig(root: string): unknown {
  const file = configIn(root);
  if (file === undefined) return undefined;
  if (!file.endsWith('.toml')) return (require('jsonc-parser') as typeof jsonc).parse(readText(file));
  try {
    return (require('smol-toml') as typeof toml).parse(readText(file));
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}
