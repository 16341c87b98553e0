import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connectRedis } from '@x/bullmq';
import { freePort, startDaemon, tempFolder } from './start-daemon';

export const SECRET = 'a secret that only these tests use';
export const silent = { debug() {}, info() {}, warn() {}, error() {} };

const connections = [];

/** Closes all that `connect` has opened. */
export const disconnectAll = () => Promise.all(connections.splice(0).map(({ close }) => close()));

/** A Redis that is not started yet. It keeps its data from one start to the next. */
export async function testRedis() {
  const [port, folder] = [await freePort(), tempFolder()];
  const url = `redis://127.0.0.1:${port}`;
  const args = [
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--dir',
    folder,
    '--save',
    '',
    '--appendonly',
    'yes',
  ];
  let stop;
  return {
    url,
    start: async () => void (stop = await startDaemon('redis-server', args, port)),
    stop: () => stop(),
    connect(options = {}) {
      connections.push(connectRedis({ url, secret: SECRET, logger: silent, ...options }));
      return connections.at(-1);
    },
    /** Every write that it has ever been sent. It is whole once Redis has stopped. */
    journal: () =>
      readdirSync(folder, { recursive: true })
        .filter((name) => name.endsWith('.aof'))
        .map((name) => readFileSync(join(folder, name), 'latin1'))
        .join(''),
  };
}
