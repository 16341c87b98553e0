import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { errorMonitor, type EventEmitter } from 'node:events';
import { format } from 'node:util';
import { AppRun } from './app-run';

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
        .find((line) => OUT_OF_REACH.test(line))
        ?.trim()
    : undefined;
}

/**
 * Notes the connections that fail while the app loads. Apps catch these errors, so they show only
 * on the socket or in what is logged. Returns the way to stop.
 */
export function watchConnections(run: AppRun): () => void {
  const note = (report: unknown) => {
    run.connectionError = connectionErrorIn(report) ?? run.connectionError;
  };
  const onSocket = (message: unknown) => {
    if (AppRun.current() === run) (message as { socket: EventEmitter }).socket.on(errorMonitor, note);
  };
  subscribe('net.client.socket', onSocket);

  const restorers = (['error', 'log'] as const).map((level) => {
    const print = console[level].bind(console);
    const tapped = (...values: unknown[]) => {
      if (run.loading && !run.failure) {
        values.forEach(note);
        if (level === 'error') run.lastComplaint = format(...values.map(withoutStack));
      }
      print(...values);
    };
    console[level] = tapped;
    return () => {
      if (console[level] === tapped) console[level] = print;
    };
  });

  return () => {
    unsubscribe('net.client.socket', onSocket);
    for (const restore of restorers) restore();
  };
}

const withoutStack = (value: unknown) => (value instanceof Error ? value.message : value);
