import type { EventEmitter } from 'node:events';
import { AppRun } from './app-run';

const CRASHES = ['uncaughtException', 'unhandledRejection'];
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

let exitTrapped = false;

/**
 * Turns what would end the process into the run's failure, and returns what to call once loading is over.
 * From then on an app that runs may end the process again; one that is scanned or has failed never can.
 */
export function trapFailures(run: AppRun): (outcome: 'running' | 'abandoned') => void {
  trapExit();
  const events: EventEmitter = process;
  const onCrash = (error: unknown) => {
    const owner = AppRun.current() ?? run;
    owner.fail('background', error);
  };
  for (const event of CRASHES) events.prependListener(event, onCrash);
  const ours = new Set([...CRASHES, ...SIGNALS].flatMap((event) => events.listeners(event)));

  return (outcome) => {
    if (outcome === 'running') {
      running.add(run);
      for (const event of CRASHES) events.off(event, onCrash);
      return;
    }
    for (const event of [...SIGNALS, ...CRASHES]) {
      const theirs = events.listeners(event).filter((listener) => !ours.has(listener));
      for (const listener of theirs) events.off(event, listener as () => void);
    }
  };
}

const running = new WeakSet<AppRun>();

function trapExit(): void {
  if (exitTrapped) return;
  exitTrapped = true;
  const exit = process.exit.bind(process);

  process.exit = ((code) => {
    const run = AppRun.current();
    if (!run || running.has(run)) exit(code);
    // After a failure this may be a crash handler, where throwing would end the process after all.
    else if (run.loading && !run.failure) {
      const error = new Error(`process.exit(${code ?? ''})`);
      run.fail('exit', error);
      throw error;
    }
  }) as typeof process.exit;
}
