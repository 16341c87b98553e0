import { readFileSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import type { AppRun } from './contain/app-run';
import { candidateApps, isListening } from './find/choose-app';
import { appTime } from './own-work';
import { waitsOf } from './substitute/waits';

/** `idle`: the app has nothing left to do. `waited`: it still has, but that is not worth waiting for. */
export type Ending = 'idle' | 'waited' | 'failed' | 'timeout';

/**
 * How long the app may sit waiting at each stage, in milliseconds, before it is taken as it is.
 * It is `refused` by a service that is down, and `deprived` by the seal.
 */
const PATIENCE = {
  sealed: { creating: Infinity, starting: 3000, deprived: 1500, refused: 400, finishing: 2000, ready: 300 },
  live: {
    creating: Infinity,
    starting: Infinity,
    deprived: Infinity,
    refused: 400,
    finishing: 5000,
    ready: 300,
  },
  run: {
    creating: Infinity,
    starting: Infinity,
    deprived: Infinity,
    refused: Infinity,
    finishing: 5000,
    ready: 300,
  },
};

type Stage = keyof typeof PATIENCE.run;

const POLL_MS = 20;
/** How long a sealed scan waits for a service's first word. A live one waits for half of its time limit. */
const SILENCE_MS = 3000;
/** A longer timer is taken for a schedule, and not for a step of start-up. */
const LONGEST_PAUSE_MS = 10_000;
/** A process that uses less of a core than this is only waiting. */
const WAITING_CPU_SHARE = 0.15;

/** Whether the app has come so far that its routes are taken as complete. */
export const hasStarted = (run: AppRun): boolean => isListening(run) || stageOf(run) === 'ready';

/**
 * Waits until the app has started, or has come as far as it will.
 *
 * @param deadline By `appTime()`.
 */
export function awaitStartup(run: AppRun, deadline: number): Promise<Ending> {
  const mode = run.options.purpose === 'run' ? 'run' : run.isSealed ? 'sealed' : 'live';
  const quietTime = watchActivity(run);
  let stage: Stage | undefined;
  let idleBefore = 0;

  return new Promise((resolve) => {
    const end = (ending: Ending) => {
      clearInterval(poll);
      process.off('beforeExit', onIdle);
      // Promises that have just been rejected are reported before this runs.
      setImmediate(() => resolve(run.failure ? 'failed' : ending));
    };
    const onIdle = () => (waitsOf(run).nudge(Infinity, true) ? turnOnce() : end('idle'));
    const poll = setInterval(() => {
      const now = stageOf(run);
      const quietMs = quietTime();
      const isMoving = quietMs > 0 && (waitsOf(run).nudge(quietMs, hasStarted(run)) || isPausing(run, now));
      // Time that is spent compiling or computing is not spent waiting.
      const { idle } = performance.eventLoopUtilization();
      if (now !== stage || isMoving) [stage, idleBefore] = [now, idle];

      const mayEnd = quietMs > 0 || mode === 'run';
      if (run.failure) end('failed');
      else if (mayEnd && idle - idleBefore >= PATIENCE[mode][now]) end('waited');
      else if (appTime() >= deadline) end(now === 'ready' || now === 'finishing' ? 'waited' : 'timeout');
    }, POLL_MS).unref();

    // Node knows best when no timer, socket or native task is left. It says so after a turn of the loop.
    const turnOnce = (): void => void setImmediate(() => undefined);
    process.on('beforeExit', onIdle);
    turnOnce();
  });
}

/** Gives the time since it was last asked, if the app and its services have done nothing in it, and else 0. */
function watchActivity(run: AppRun): () => number {
  const silenceMs = Math.min(run.isSealed ? SILENCE_MS : Infinity, run.options.timeoutMs / 2);
  let [since, cpuBefore] = [performance.now(), process.cpuUsage()];
  return () => {
    const elapsedMs = performance.now() - since;
    // This counts the threads that hash, compile and query SQLite too.
    const { user, system } = process.cpuUsage(cpuBefore);
    [since, cpuBefore] = [performance.now(), process.cpuUsage()];
    const silent = run.connections.silentFor(silenceMs);
    if (silent !== undefined) run.noteConnectionError(`${silent} did not answer in ${silenceMs / 1000} s`);

    const isBusy =
      (user + system) / 1000 > elapsedMs * WAITING_CPU_SHARE ||
      run.connections.areBusy(silenceMs) ||
      process.getActiveResourcesInfo().some((resource) => resource.startsWith('FSReq'));
    return isBusy ? 0 : Math.min(elapsedMs, 2 * POLL_MS);
  };
}

/** Whether start-up has met no outage, and may only be waiting for a timer or a program of its own. */
function isPausing(run: AppRun, stage: Stage): boolean {
  const isUnderWay = stage === 'starting' || (stage === 'finishing' && !run.isSealed);
  if (!isUnderWay || run.options.purpose === 'run') return false;
  const runsProgram = !run.isSealed && process.getActiveResourcesInfo().includes('ProcessWrap');
  return runsProgram || run.timers.pending().some(({ delayMs }) => delayMs <= LONGEST_PAUSE_MS);
}

const meaningToListen = new WeakMap<AppRun, boolean>();

function stageOf(run: AppRun): Stage {
  const meansToListen =
    meaningToListen.get(run) ?? /\b(listen|serve)\s*\(/.test(readFileSync(run.options.entry, 'utf8'));
  meaningToListen.set(run, meansToListen);
  const { entry, creation, callback } = run.pending;
  const apps = candidateApps(run);
  if (creation > 0) return 'creating';
  if (isListening(run)) return entry + callback > 0 ? 'finishing' : 'ready';

  const isOffered = entry === 0 && apps.some((built) => built.exportName ?? built.served);
  const isBuildable = entry === 0 && apps.length === 0 && run.builder !== undefined;
  if ((isOffered || isBuildable) && !meansToListen) return 'ready';
  if (apps.length === 0 && !run.isSealed) return 'creating';
  if (run.isServiceDown) return 'refused';
  if (run.isForgiving) return 'deprived';
  return isOffered ? 'finishing' : 'starting';
}
