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

const KINDS: Record<string, string> = {
  kv_namespaces: 'KV',
  d1_databases: 'D1',
  r2_buckets: 'R2',
  durable_objects: 'Durable Object',
  queues: 'queue',
  services: 'service',
};

// Most sections of the configuration name each binding under `binding`. These are the exceptions.
const HAVE_A_NAME = ['durable_objects', 'send_email', 'ratelimits', 'logfwdr', 'unsafe'];
const KEYED_BY_NAME = ['wasm_modules', 'text_blobs', 'data_blobs'];
const NO_BINDINGS = ['vars', 'define', 'env', 'previews'];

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

/** In a Worker's project, gives each request its `c.env` and `c.executionCtx`. It returns warnings of what is missing. */
export function bindAsWorker(app: object, root: string): string[] {
  if (configIn(root) === undefined) return [];
  const variables = workerVariables(root);
  const hono = app as HonoApp;
  const { fetch } = hono;
  hono.fetch = (request, env, context) =>
    fetch(request, { ...variables, ...env }, context ?? EXECUTION_CONTEXT);

  const missing = listBindings(readConfig(root)).map(({ name, kind }) => `${name} (${kind})`);
  if (!missing.length) return [];
  return [
    `In process this Worker lacks its bindings, so a call that uses one fails: ${missing.join(', ')}. ` +
      'Start it with wrangler dev, and add --url with the address that it prints.',
  ];
}

/** What only Cloudflare's runtime can give. A kind that is newer than this code goes by its key. */
function listBindings(config: unknown): { name: string; kind: string }[] {
  return Object.entries(config ?? {})
    .filter(([key]) => !NO_BINDINGS.includes(key))
    .flatMap(([key, section]) =>
      bindingNames(key, section).map((name) => ({ name, kind: KINDS[key] ?? key })),
    );
}

function bindingNames(key: string, section: unknown): string[] {
  if (typeof section !== 'object' || section === null) return [];
  if (KEYED_BY_NAME.includes(key)) return Object.keys(section);
  const name = valueAt(section, HAVE_A_NAME.includes(key) ? 'name' : 'binding');
  return typeof name === 'string'
    ? [name]
    : Object.values(section).flatMap((each) => bindingNames(key, each));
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
