import { ModuleError } from '../errors/module-error';

// A longer delay overflows the timer, which then fires at once.
const MAX_TIMER_MS = 2 ** 31 - 1;

/** How long hooks may still take once a call has been stopped. */
const GRACE_MS = 1000;

// Asked for in this way so that the package also loads where `node:events` is missing.
const nodeEvents = (globalThis.process as Partial<NodeJS.Process> | undefined)?.getBuiltinModule?.(
  'node:events',
);

/** Stops one call when its time runs out or its caller cancels. Work is told to stop, and not waited for. */
export class Deadline {
  readonly #stopped = new AbortController();
  readonly #graceOver = new AbortController();
  readonly #id: string;
  readonly #callerSignal: AbortSignal | undefined;
  readonly #timeoutMs: number;
  readonly #outer: Deadline | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #dueAt: number;
  #pauses = 0;
  #pausedAt = 0;
  #released = false;

  /** A `timeoutMs` of 0 is no limit. `outer` belongs to the call that this one is nested in. */
  constructor(id: string, timeoutMs: number, callerSignal: AbortSignal | undefined, outer?: Deadline) {
    this.#id = id;
    this.#timeoutMs = timeoutMs;
    this.#outer = outer;
    this.#dueAt = performance.now() + timeoutMs;
    this.#callerSignal = callerSignal;
    // Each nested call listens here, and Node 20 warns of a leak from the eleventh.
    nodeEvents?.setMaxListeners(Infinity, this.signal);
    this.#stopIn(timeoutMs);
    if (callerSignal?.aborted) this.#cancel();
    else callerSignal?.addEventListener('abort', this.#cancel);
  }

  /** Aborts when the call is stopped, with the error as its reason. */
  get signal(): AbortSignal {
    return this.#stopped.signal;
  }

  /** Until this call, or one around it, runs out of time. */
  get timeLeftMs(): number {
    const now = this.#pauses ? this.#pausedAt : performance.now();
    const own = this.#timeoutMs ? Math.max(0, this.#dueAt - now) : Infinity;
    return Math.min(own, this.#outer?.timeLeftMs ?? Infinity);
  }

  /** Runs a step of the call, unless the call has been stopped. */
  async run<T>(step: () => T | Promise<T>): Promise<T> {
    this.signal.throwIfAborted();
    return untilAborted(this.signal, step);
  }

  /** Runs a step that has to see even a stopped call, such as a hook that records failures. */
  windUp<T>(step: () => T | Promise<T>): Promise<T> {
    return untilAborted(this.#graceOver.signal, step);
  }

  /** Waits with the clock stopped, and those of the calls around this one too. It can still be cancelled. */
  async pausedFor<T>(wait: () => Promise<T>): Promise<T> {
    if (this.#released) return wait();
    if (this.#pauses++ === 0) {
      clearTimeout(this.#timer);
      this.#pausedAt = performance.now();
    }
    try {
      return await (this.#outer ? this.#outer.pausedFor(wait) : wait());
    } finally {
      if (--this.#pauses === 0) {
        this.#dueAt += performance.now() - this.#pausedAt;
        this.#stopIn(this.#dueAt - performance.now());
      }
    }
  }

  release(): void {
    this.#released = true;
    clearTimeout(this.#timer);
    this.#callerSignal?.removeEventListener('abort', this.#cancel);
  }

  readonly #cancel = (): void => {
    const reason: unknown = this.#callerSignal?.reason;
    // A nested call ends for the same reason as the call around it.
    this.#stop(
      reason instanceof ModuleError
        ? reason
        : new ModuleError('EXECUTION_CANCELLED', `${this.#id} was cancelled.`),
    );
  };

  #stopIn(delayMs: number): void {
    if (!this.#timeoutMs || this.#released) return;
    const stop = (): void => this.#stop(timedOut(this.#id, this.#timeoutMs));
    this.#timer = setTimeout(stop, Math.min(Math.max(delayMs, 0), MAX_TIMER_MS));
  }

  #stop(error: ModuleError): void {
    this.release();
    this.#timer = setTimeout(() => this.#graceOver.abort(error), GRACE_MS);
    this.#stopped.abort(error);
  }
}

function timedOut(id: string, timeoutMs: number): ModuleError {
  return new ModuleError('MODULE_TIMEOUT', `${id} did not finish within ${timeoutMs / 1000} s.`, {
    details: { timeout_ms: timeoutMs },
  });
}

/** Settles as the step does, or rejects when the signal aborts. What the step does after that is ignored. */
export function untilAborted<T>(signal: AbortSignal, step: () => T | Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void new Promise<T>((settle) => settle(step()))
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
