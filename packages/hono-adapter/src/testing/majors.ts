import { once } from 'node:events';
import { join } from 'node:path';
import { serve } from '@hono/node-server';
import { Executor, Registry } from '@x/core';
import { scan } from '../scan';

const PREVIOUS = join(__dirname, '../../../../tools/versions/previous-majors');

function major(name, folder) {
  const load = (id) => require(require.resolve(id, { paths: [folder] }));
  return { name, folder, load, Hono: load('hono').Hono };
}

export const MAJORS = [major('Hono 4', PREVIOUS), major('Hono 5', __dirname)];

export const silent = { debug() {}, info() {}, warn() {}, error() {} };

export async function executorOf(app, options = {}) {
  return new Executor(new Registry(await scan(app, options)), { logger: silent });
}

/** Serves an app on loopback, with the globals replaced as in production. */
export async function listen(app) {
  const server = serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' });
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
