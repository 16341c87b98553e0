import { once } from 'node:events';
import type { RequestListener } from 'node:http';
import { isIPv6, type AddressInfo, type Server } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Server as TlsServer } from 'node:tls';
import { ModuleError } from '@x/core';
import { InFlight } from '../lifecycle/in-flight';
import type { NodeHandler } from '../routing/node-handler';
import type { Listener } from './listener';
import type { CreateServer } from './server-factory';

const FLUSH_MS = 1000;
const MOST_BACKLOG_TURNS = 1000;

interface HttpListening {
  host: string;
  port: number;
  /** The path that the listener's URL names. */
  path: string;
  graceMs: number;
  createServer: CreateServer;
  fallback: RequestListener | undefined;
}

/** Runs a handler on a Node server of its own. */
export async function listenOnHttp(
  mcp: { handler: NodeHandler; close(): Promise<void> },
  { host, port, path, graceMs, fallback, createServer }: HttpListening,
): Promise<Listener> {
  const unfinished = new InFlight();
  let held: (() => void)[] | undefined;
  const server = createServer((req, res) => {
    unfinished.enter();
    res.once('close', () => unfinished.leave());
    const answer = (): void => mcp.handler(req, res, fallback && (() => fallback(req, res)));
    if (held) held.push(answer);
    else answer();
  });
  await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
    throw cannotListen(cause as NodeJS.ErrnoException, host, port);
  });

  return {
    url: `${server instanceof TlsServer ? 'https' : 'http'}://${reachableHost(host)}:${(server.address() as AddressInfo).port}${path}`,
    async close() {
      const deadline = Date.now() + graceMs;
      // No 503 leaves while the port is open, or a proxy's retry could come back to this server.
      held = [];
      await emptyBacklog(server);
      const stopped = once(server.close(), 'close');
      const drained = mcp.close();
      for (const answer of held) answer();
      held = undefined;
      await drained;
      // The fallback's requests get the same grace, and the last answers time to leave.
      await unfinished.idle(Math.max(deadline - Date.now(), FLUSH_MS));
      server.closeAllConnections();
      await stopped;
    },
  };
}

/**
 * Closing resets the connections that the system has taken and Node has not, and a proxy cannot tell that from
 * a crash. Node takes one on each turn of its loop. Those taken here get a 503, which is safe to send elsewhere.
 */
async function emptyBacklog(server: Server): Promise<void> {
  let quietTurns = 0;
  server.on('connection', () => (quietTurns = 0));
  for (let turn = 0; turn < MOST_BACKLOG_TURNS && quietTurns++ < 2; turn++) await nextTurn();
}

function reachableHost(host: string): string {
  if (host === '0.0.0.0' || host === '::') return '127.0.0.1';
  return isIPv6(host) ? `[${host}]` : host;
}

function cannotListen(cause: NodeJS.ErrnoException, host: string, port: number): ModuleError {
  const notOurs = `${host} is not an address of this machine. Choose another host.`;
  const messages: Record<string, string> = {
    EADDRINUSE: `Port ${port} on ${host} is already in use. Stop what holds it, or choose another port.`,
    EACCES: `This user may not listen on port ${port}. Choose a port above 1023.`,
    EADDRNOTAVAIL: notOurs,
    ENOTFOUND: notOurs,
  };
  const message = messages[cause.code ?? ''] ?? `Cannot listen on ${host}:${port}: ${cause.message}`;
  return new ModuleError('CONFIG_INVALID', message, { cause });
}
