import { isIPv6, Server, type AddressInfo, type ListenOptions } from 'node:net';
import { AppRun } from './app-run';

let installed = false;

/**
 * Makes `listen` a pretence for an app's servers, also if it comes long after loading.
 * Servers that x-scan starts itself are outside the app's async context, and listen for real.
 */
export function fakeListen(): void {
  if (installed) return;
  installed = true;
  const listen = Reflect.get(Server.prototype, 'listen') as (...args: unknown[]) => Server;

  Server.prototype.listen = function (this: Server, ...args: unknown[]) {
    const run = AppRun.current();
    const address = requestedAddress(args);
    const callback = args.at(-1);
    const speaksHttp = 'setTimeout' in this;
    const looksForFreePort = !speaksHttp && typeof address !== 'string' && address.port === 0;
    if (!run) return listen.apply(this, args);
    // Exclusive, because the app is told that it is a cluster's worker, and there is no primary to ask.
    if (looksForFreePort) return listen.call(this, { port: 0, host: '127.0.0.1', exclusive: true }, callback);

    if (speaksHttp) run.servers.push(this);
    if (typeof callback === 'function') {
      // The rejection of an async callback stays unhandled, as it would be without us.
      this.once('listening', () => void run.during('callback', () => callback.call(this) as unknown));
    }
    pretendToListen(this, address);
    return this;
  };
}

function pretendToListen(server: Server, address: AddressInfo | string): void {
  let open = true;
  Object.defineProperty(server, 'listening', { configurable: true, get: () => open });
  server.address = () => (open ? address : null);
  server.close = (callback) => {
    open = false;
    if (callback) server.once('close', callback);
    process.nextTick(() => server.emit('close'));
    return server;
  };
  process.nextTick(() => server.emit('listening'));
}

function requestedAddress([first, second]: unknown[]): AddressInfo | string {
  const options: ListenOptions =
    typeof first === 'object' && first !== null
      ? first
      : { port: Number(first) || 0, host: typeof second === 'string' ? second : undefined };
  if (typeof first === 'string' && Number.isNaN(Number(first))) return first;
  if (options.path) return options.path;

  // Apps pass the port as they read it from the environment.
  const port: unknown = options.port ?? 0;
  const host = options.host === 'localhost' ? '127.0.0.1' : (options.host ?? '::');
  return { address: host, family: isIPv6(host) ? 'IPv6' : 'IPv4', port: Number(port) };
}
