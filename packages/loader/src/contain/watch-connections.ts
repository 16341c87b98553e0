import { errorMonitor, type EventEmitter } from 'node:events';
import { Socket } from 'node:net';
import { AppRun } from './app-run';
import { addressIn } from './connections';

const OUT_OF_REACH =
  /\bE(CONN(REFUSED|RESET)|NOTFOUND|TIMEDOUT|(HOST|NET)UNREACH|AI_AGAIN)\b|(Connection\w*|ServerSelection|ClientInitialization)Error|\b(unable to|cannot|can't|could not|couldn't|failed to) (connect|reach)|\bconnection (error|failed|refused|timed out|timeout|terminated)/i;

/** The line of an error or a log entry that says a service could not be reached, if there is one. */
export function connectionErrorIn(report: unknown): string | undefined {
  if (report instanceof Error) {
    const { code = '' } = report as NodeJS.ErrnoException;
    const inner: unknown = report instanceof AggregateError ? report.errors[0] : report.cause;
    // Some clients put the whole stack of the socket's error into their message.
    const message = report.message.replace(/\n\s+at [^]*/, '');
    return (
      connectionErrorIn(inner) ??
      (OUT_OF_REACH.test(`${report.name} ${code} ${message}`) ? message || code : undefined)
    );
  }
  return typeof report === 'string'
    ? report
        .split('\n')
        .find((line) => !/^\s+at /.test(line) && OUT_OF_REACH.test(line))
        ?.trim()
    : undefined;
}

let installed = false;

/** Watches the connections that an app opens while it loads. Apps catch their errors, so only the socket tells. */
export function watchConnections(): void {
  if (installed) return;
  installed = true;
  const connect = Reflect.get(Socket.prototype, 'connect') as (...args: unknown[]) => Socket;

  Socket.prototype.connect = function (this: Socket, ...args: unknown[]) {
    const run = AppRun.current();
    if (run?.loading) {
      (this as EventEmitter).on(errorMonitor, (error) => run.noteConnectionError(connectionErrorIn(error)));
      if (run.options.purpose === 'scan') run.connections.watch(this, addressIn(args));
    }
    return connect.apply(this, args);
  };
}
