import { once } from 'node:events';

/** Gives the origin of a Node server, once it listens on a free loopback port. */
export async function listen(server) {
  // A setup may wait long for its next turn.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
