import type { AppRun } from '../contain/app-run';
import { connectionErrorIn } from '../contain/watch-connections';
import { STAND_IN, STAND_IN_WITH_ITEMS } from './stand-in';

/** A place where start-up waits for a result. */
export interface WaitSite {
  /** The client or provider, where it is a call that is known to connect. Otherwise it is any `await` or `then`. */
  name?: string;
  /** The file that uses the result, if any does. */
  usedIn?: string;
  /** The app has a value of its own to use after a failure, which is better than a stand-in. */
  hasFallback?: boolean;
  /** The app takes items out of the result. */
  takesItems?: boolean;
}

interface Wait {
  site: WaitSite;
  /** The outages and the timers that there had been before the awaited call, and the timers after it. */
  outagesBefore: number;
  timers: { from: number; to: number };
  quietMs: number;
  giveUp: (error: Error) => void;
}

/** How long all has to be quiet, in milliseconds, before a wait is given up. */
const PATIENCE = { sealed: 60, liveAfterOutage: 400, liveBesideOutage: 5000 };
/** A wait with a timer up to this long is a pause, and is left to end by itself. */
const SHORT_PAUSE_MS = 1000;
/** A site past one of these is taken for a loop that runs in the background, and is left waiting for good. */
const SITE_LIMITS = { standIns: 500, givenUp: 10, quietMs: 6000, pausedMs: 2000 };
const WRITE_REFUSED = /read.only transaction/i;

const byRun = new WeakMap<AppRun, Waits>();

export function waitsOf(run: AppRun): Waits {
  const waits = byRun.get(run) ?? new Waits(run);
  byRun.set(run, waits);
  return waits;
}

/**
 * Takes a scan's start-up past what is down or held back. A wait that fails after such an outage gets a stand-in
 * for its result, and so does one that is stuck.
 */
export class Waits {
  /** By when each was begun, so that the last is the innermost. */
  readonly #pending = new Map<number, Wait>();
  readonly #usage = new Map<WaitSite, typeof SITE_LIMITS>();
  #begun = 0;

  constructor(private readonly run: AppRun) {}

  /** Call it before making the promise, and hand the promise to what it returns. */
  begin(site: WaitSite): (awaited: PromiseLike<unknown>) => Promise<unknown> {
    const { run } = this;
    const [order, outagesBefore, from] = [this.#begun++, run.outages, run.timers.made];
    return (awaited) =>
      new Promise((resolve, reject) => {
        const succeed = (value: unknown): void => {
          if (!this.#pending.delete(order)) return;
          if (value !== STAND_IN) resolve(value);
          else if (++this.#usageOf(site).standIns <= SITE_LIMITS.standIns)
            resolve(site.takesItems ? STAND_IN_WITH_ITEMS : STAND_IN);
        };
        const fail = (error: Error): void => {
          if (!this.#pending.has(order)) return;
          if (this.#forgives(site, error)) return succeed(STAND_IN);
          this.#pending.delete(order);
          reject(error);
        };
        const timers = { from, to: run.timers.made };
        this.#pending.set(order, { site, outagesBefore, timers, quietMs: 0, giveUp: fail });
        awaited.then(succeed, fail);
      });
  }

  /**
   * Hears that nothing has happened for a while, and gives up the innermost wait once that has gone on long enough.
   * Says whether start-up may still get further.
   *
   * @param quietMs Infinity if nothing at all is left to happen.
   * @param keepsPauses The routes are known, so no timer's work is to be brought forward.
   */
  nudge(quietMs: number, keepsPauses: boolean): boolean {
    const timers = this.run.timers.pending();
    const timersOf = ({ timers: { from, to } }: Wait) =>
      timers.filter(({ order }) => order >= from && order < to);
    const wait = [...this.#pending]
      .sort(([a], [b]) => b - a)
      .map(([, each]) => each)
      .find((each) => !this.#isInBackground(each.site) && !(keepsPauses && timersOf(each).length));
    if (!wait) return false;

    const isHit = this.run.outages > wait.outagesBefore;
    if (!this.run.outages && (quietMs < Infinity || wait.site.name === undefined)) return false;
    const usage = this.#usageOf(wait.site);
    if (!isHit && timersOf(wait).some(({ delayMs }) => delayMs <= SHORT_PAUSE_MS)) {
      usage.pausedMs += quietMs;
      return true;
    }
    wait.quietMs += quietMs;
    const livePatience = isHit ? PATIENCE.liveAfterOutage : PATIENCE.liveBesideOutage;
    if (wait.quietMs < (this.run.isSealed ? PATIENCE.sealed : livePatience)) usage.quietMs += quietMs;
    else {
      usage.givenUp++;
      wait.giveUp(new NoAnswer());
    }
    return true;
  }

  #forgives(site: WaitSite, error: unknown): boolean {
    const { run } = this;
    const connectionError = connectionErrorIn(error);
    const isRefusedWrite = run.isSealed && error instanceof Error && WRITE_REFUSED.test(error.message);
    run.noteConnectionError(connectionError);
    if (isRefusedWrite) run.noteWithheld('a write to its database');
    const isOutage = connectionError !== undefined || isRefusedWrite || error instanceof NoAnswer;
    if (!run.loading || site.hasFallback || !(isOutage || run.isForgiving)) return false;

    if (!isOutage) run.fail('background', error);
    if (site.name !== undefined) run.standIns.add(site.name);
    if (site.usedIn !== undefined) run.filesWithStandIns.add(site.usedIn);
    run.hasSkippedStep = true;
    return true;
  }

  #isInBackground(site: WaitSite): boolean {
    const usage = this.#usageOf(site);
    return (Object.keys(usage) as (keyof typeof usage)[]).some((key) => usage[key] >= SITE_LIMITS[key]);
  }

  #usageOf(site: WaitSite): typeof SITE_LIMITS {
    const usage = this.#usage.get(site) ?? { standIns: 0, givenUp: 0, quietMs: 0, pausedMs: 0 };
    this.#usage.set(site, usage);
    return usage;
  }
}

class NoAnswer extends Error {
  override readonly message = 'No answer came, and x-scan stopped waiting for one.';
}
