import { join } from 'node:path';
import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Executor, Registry } from '@x/core';
import { routeOf } from '@x/scanner';
import { scan } from '../scan';

const ROOT = join(__dirname, '../../../..');
const FOLDERS = { 11: join(ROOT, 'tools/versions/previous-majors'), 12: ROOT };

const opened = [];
afterEach(async () => {
  for (const each of opened.splice(0).reverse()) await each.close();
});

/** Closes something when the test ends. */
export function closing(closable) {
  opened.push(closable);
  return closable;
}

function setupOf(major, platform) {
  const load = (name) => require(require.resolve(`@nestjs/${name}`, { paths: [FOLDERS[major]] }));
  const nest = { ...load('common'), ...load('core') };
  const { ExpressAdapter, FastifyAdapter } = load(`platform-${platform}`);
  const httpAdapter = () => new (ExpressAdapter ?? FastifyAdapter)();
  async function create(metadata, options = {}) {
    @nest.Module(metadata)
    class AppModule {}
    const root = typeof metadata === 'function' ? metadata : AppModule;
    return closing(
      await nest.NestFactory.create(root, httpAdapter(), { logger: false, abortOnError: false, ...options }),
    );
  }
  return { major, platform, nest, load, httpAdapter, create };
}

/** Each supported major on each platform. */
export const SETUPS = [11, 12].flatMap((major) =>
  ['express', 'fastify'].map((platform) => setupOf(major, platform)),
);

/** Scans an app, and gives its tools in the forms that tests ask about. */
export async function toolsOf(app, options = {}) {
  const warnings = [];
  const modules = await scan(app, { onWarning: (warning) => warnings.push(warning), ...options });
  const registry = new Registry(modules);
  const executor = new Executor(registry);
  return {
    registry,
    warnings,
    ids: modules.map(({ id }) => id).sort(),
    routes: modules.flatMap((module) => routeOf(module) ?? []).map(({ method, path }) => `${method} ${path}`),
    call: executor.call.bind(executor),
  };
}

export async function listen(app) {
  await app.listen(0, '127.0.0.1');
  return app.getUrl();
}

export async function connect(url, headers = {}) {
  const client = closing(new Client({ name: 'test', version: '1.0.0' }));
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
  return client;
}
