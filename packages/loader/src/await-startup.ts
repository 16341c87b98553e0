import { readFileSync } from 'node:fs';
import type { AppRun } from './contain/app-run';
import { waitingTime } from './contain/waiting-time';
import { candidateApps, isListening } from './find/choose-app';

/** `idle`: the app has nothing left to do. `waited`: it still has, but that is not worth waiting for. */
export type Ending = 'idle' | 'waited' | 'failed' | 'timeout';

/** How long the app may sit waiting at each stage, in milliseconds, before it is taken as it is. */
const PATIENCE = {
  scan: { unbuilt: Infinity, starting: 3000, refused: 400, finishing: 2000, ready: 300 },
  run: { unbuilt: Infinity, starting: Infinity, refused: Infinity, finishing: 5000, ready: 300 },
};

type Stage = keyof typeof PATIENCE.scan;

const POLL_MS = 20;

/** Waits until the app has started, or has come as far as it will. */
export function awaitStartup(run: AppRun, deadline: number): Promise<Ending> {
  const meansToListen = /\b(listen|serve)\s*\(/.test(readFileSync(run.options.entry, 'utf8'));
  let stage: Stage | undefined;
  let waited = waitingTime();

  return new Promise((resolve) => {
    const end = (ending: Ending) => {
      clearInterval(poll);
      process.off('beforeExit', onIdle);
      // Promises that have just been rejected are reported before this runs.
      setImmediate(() => resolve(run.failure ? 'failed' : ending));
    };
    const onIdle = () => end('idle');
    const poll = setInterval(() => {
      const now = stageOf(run, meansToListen);
      if (now !== stage) [stage, waited] = [now, waitingTime()];
      if (run.failure) end('failed');
      else if (waited() >= PATIENCE[run.options.purpose][now]) end('waited');
      else if (Date.now() >= deadline) end(now === 'ready' || now === 'finishing' ? 'waited' : 'timeout');
    }, POLL_MS).unref();

    // Node knows best when no timer, socket or native task is left. It says so after a turn of the loop.
    process.on('beforeExit', onIdle);
    setImmediate(() => undefined);
  });
}

function stageOf(run: AppRun, meansToListen: boolean): Stage {
  const { entry, creation, callback } = run.pending;
  const apps = candidateApps(run);
  if (creation > 0) return 'unbuilt';
  if (isListening(run)) return entry + callback > 0 ? 'finishing' : 'ready';
  if (apps.length === 0) return entry === 0 && run.builder && !meansToListen ? 'ready' : 'unbuilt';

  const isOffered = entry === 0 && apps.some((built) => built.exportName ?? built.served);
  if (isOffered && !meansToListen) return 'ready';
  if (run.connectionError !== undefined) return 'refused';
  return isOffered ? 'finishing' : 'starting';
}
