import type { EventEmitter } from 'node:events';
import { AppRun } from './app-run';
import { interceptProcessEvents } from './intercept-process-events';

const CRASHES = ['uncaughtException', 'unhandledRejection'];
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** Code that counts on `process.exit` to end a loop is stopped at last by an error. */
const MAX_IGNORED_EXITS = 20;

const running = new WeakSet<AppRun>();
let installed = false;

/**
 * Turns what would end the process into the run's failure, and returns what to call once loading is over.
 * From then on an app that runs may end the process again; one that is scanned or has failed never can.
 */
export function trapFailures(run: AppRun): (outcome: 'running' | 'abandoned') => void {
  if (!installed) {
    installed = true;
    trapExit();
    interceptProcessEvents(new Map(CRASHES.map((event) => [event, claimCrash])));
  }
  const events: EventEmitter = process;
  const ours = new Set(events.eventNames().flatMap((event) => events.listeners(event)));
  // The package signal-exit runs its handlers from these two.
  const exitPaths = {
    emit: Reflect.get(process, 'emit'),
    reallyExit: Reflect.get(process, 'reallyExit') as unknown,
  };

  return (outcome) => {
    if (outcome === 'running') return void running.add(run);
    // What a sealed app does at exit would run outside its seal.
    if (run.isSealed) Object.assign(process, exitPaths);
    for (const event of run.isSealed ? events.eventNames() : [...SIGNALS, ...CRASHES]) {
      const theirs = events.listeners(event).filter((listener) => !ours.has(listener));
      for (const listener of theirs) events.off(event, listener as () => void);
    }
  };
}

/** The app's own handlers do not hear of it: they would shut down what is still starting. */
function claimCrash(error: unknown): boolean {
  const run = AppRun.responsible();
  if (!run || running.has(run)) return false;
  run.fail('background', error);
  return true;
}

function trapExit(): void {
  const exit = process.exit.bind(process);
  let ignored = 0;

  process.exit = ((code) => {
    const run = AppRun.responsible();
    if (!run || running.has(run)) exit(code);
    else if (run.loading && !run.failure) {
      const error = Object.assign(new Error(`process.exit(${code ?? ''})`), {
        reason: run.output.lastWords(),
      });
      run.fail('exit', error);
      if (!run.isForgiving || ++ignored > MAX_IGNORED_EXITS) throw error;
    }
  }) as typeof process.exit;
}
