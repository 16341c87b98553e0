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
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** A `timeoutMs` of 0 is no limit. */
  constructor(id: string, timeoutMs: number, callerSignal: AbortSignal | undefined) {
    this.#id = id;
    this.#callerSignal = callerSignal;
    // Each nested call listens here, and Node 20 warns of a leak from the eleventh.
    nodeEvents?.setMaxListeners(Infinity, this.signal);
    if (timeoutMs > 0) {
      this.#timer = setTimeout(() => this.#stop(timedOut(id, timeoutMs)), Math.min(timeoutMs, MAX_TIMER_MS));
    }
    if (callerSignal?.aborted) this.#cancel();
    else callerSignal?.addEventListener('abort', this.#cancel);
  }

  /** Aborts when the call is stopped, with the error as its reason. */
  get signal(): AbortSignal {
    return this.#stopped.signal;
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

  release(): void {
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
