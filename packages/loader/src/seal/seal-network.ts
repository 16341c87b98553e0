import dgram from 'node:dgram';
import dns from 'node:dns';
import { isIP, Socket } from 'node:net';
import { packageOfFile } from '../compile/source-kind';
import { AppRun } from '../contain/app-run';
import { addressIn, interceptWrites } from '../contain/connections';
import { isOwnFile } from '../contain/position-in-project';
import { ownWork } from '../own-work';
import { callingFiles } from '../substitute/calling-file';
import type { Gate, GateContext } from './gates/gate';
import { mongoGate } from './gates/mongodb';
import { mysqlGate } from './gates/mysql';
import { postgresGate } from './gates/postgres';
import { redisGate } from './gates/redis';
import { heldBackError } from './seal';
import { callBackLater, whenSealed } from './when-sealed';

/** The services that can be read without being written to, and the packages that speak to each. */
const SERVICES: { name: string; clients: string[]; open: (context: GateContext) => Gate }[] = [
  { name: 'PostgreSQL', clients: ['pg', 'postgres'], open: postgresGate },
  { name: 'MySQL', clients: ['mysql', 'mysql2', 'mariadb'], open: mysqlGate },
  { name: 'Redis', clients: ['ioredis', 'iovalkey', 'redis', '@redis/client'], open: redisGate },
  { name: 'MongoDB', clients: ['mongodb'], open: mongoGate },
];

/** Node itself, and the tracers that wrap its sockets. */
const ONLY_PASSES_ON = /^(node:|$)|node_modules[\\/](@opentelemetry|dd-trace|newrelic|elastic-apm-node)[\\/]/;

/** Lets database clients connect, each through a gate that passes only reads. All other traffic is refused. */
export function sealNetwork(): void {
  whenSealed(Socket.prototype, 'connect', ({ seal, self: socket, args, proceed }) => {
    const service = callingService();
    if (!service) {
      const address = addressIn(args);
      seal.holdBack('connection', address);
      Object.assign(socket, { connecting: true });
      const refusal = heldBackError(`connect ECONNREFUSED ${address}`, 'ECONNREFUSED');
      AppRun.responsible()?.noteConnectionError(refusal.message);
      setImmediate(() => socket.destroy(refusal));
      return socket;
    }
    const holdBack = (): void => {
      seal.holdBack('database write', service.name);
      if (!seal.mayPretend) throw heldBackError(`Too many writes to ${service.name}`, 'ECONNRESET');
    };
    interceptWrites(socket, service.open({ holdBack }));
    return ownWork(() => proceed(args));
  });

  whenSealed(dgram.Socket.prototype, 'send', ({ seal, args }) => {
    seal.holdBack('connection', 'UDP');
    callBackLater(args, null, 0);
  });
  whenSealed(dgram.Socket.prototype, 'bind', ({ args, proceed }) =>
    // Exclusive, because the app is told that it is a cluster's worker.
    proceed([
      { port: 0, address: 'localhost', exclusive: true },
      args.find((arg) => typeof arg === 'function'),
    ]),
  );
  whenSealed(dgram.Socket.prototype, 'addMembership', () => undefined);

  for (const owner of [dns, dns.Resolver.prototype]) refuseQueries(owner, callBackLater);
  for (const owner of [dns.promises, dns.promises.Resolver.prototype])
    refuseQueries(owner, (_, error) => Promise.reject(error));
}

/** A protocol cannot be told from a port, and in some the server speaks first. So this goes by who connects. */
function callingService(): (typeof SERVICES)[number] | undefined {
  const caller = callingFiles(callingService).find((file) => !isOwnFile(file) && !ONLY_PASSES_ON.test(file));
  return SERVICES.find(({ clients }) => clients.includes(packageOfFile(caller ?? '') ?? ''));
}

function refuseQueries(owner: object, fail: (args: unknown[], error: Error) => unknown): void {
  for (const name of Object.keys(owner).filter((key) => /^(lookup|resolve|reverse)/.test(key))) {
    whenSealed(owner, name, ({ seal, args, proceed }) => {
      const host = String(args[0]);
      const staysHere = name === 'lookup' && (host === 'localhost' || isIP(host) !== 0);
      if (staysHere || callingService()) return proceed(args);
      seal.holdBack('connection', host);
      return fail(args, heldBackError(`${name} ENOTFOUND ${host}`, 'ENOTFOUND'));
    });
  }
}
