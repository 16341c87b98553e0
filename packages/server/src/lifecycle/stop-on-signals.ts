const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const EXIT_MS = 1000;

/**
 * Calls `stop` on SIGINT or SIGTERM, until the returned function is called. A repeated signal does not cut
 * the stop short, since npm passes on the one that a terminal has sent to both of them.
 */
export function stopOnSignals(stop: () => Promise<void>): () => void {
  const onSignal = (signal: NodeJS.Signals): void => {
    void stop().then(() => setTimeout(resend, EXIT_MS, signal).unref());
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return () => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}

/** Listening took away the signal's own effect. A process that timers or sockets keep alive gets it now. */
function resend(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}
