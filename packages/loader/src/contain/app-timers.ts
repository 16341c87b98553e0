// An async hook is the one place that sees every timer: the global ones, those of `node:timers/promises`, and those
// of code that kept its own copy of `setTimeout`. It gives the timer itself, whose fields are private.
import { createHook } from 'node:async_hooks';

type Callback = (...args: unknown[]) => unknown;

interface Timeout extends Pick<NodeJS.Timeout, 'hasRef' | 'close'> {
  _onTimeout: Callback | null;
  _idleTimeout: number;
  _repeat: number | null;
  _destroyed: boolean;
}

interface Immediate {
  _onImmediate: Callback | null;
}

export interface PendingTimer {
  /** Counts the app's timers in the order of their making. */
  order: number;
  delayMs: number;
}

/** The timers that one app has set. */
export class AppTimers {
  /** Decides whether a timer fires. One that may not is cleared. */
  mayFire: (callback: Callback, repeats: boolean) => boolean = () => true;
  /** How many the app has set so far. */
  made = 0;
  #stopped = 0;
  readonly #timers = new Map<Timeout, { order: number; callback: Callback }>();
  #isOver = false;

  /** Has every timer from now on go to the app that `ownerOf` gives. */
  static watch(ownerOf: () => AppTimers | undefined): { disable(): void } {
    const init = (_id: number, type: string, _trigger: number, resource: object): void => {
      if (type === 'Timeout') ownerOf()?.adopt(resource as Timeout);
      else if (type === 'Immediate') ownerOf()?.adoptImmediate(resource as Immediate);
    };
    return createHook({ init }).enable();
  }

  /** Those that will fire once, and that keep the process alive until then. */
  pending(): PendingTimer[] {
    return this.#live()
      .filter(([timer]) => timer._repeat === null && timer.hasRef())
      .map(([timer, { order }]) => ({ order, delayMs: timer._idleTimeout }));
  }

  /** Clears the app's timers, and any that it sets from now on. Says how many have been kept from firing. */
  stopAll(): number {
    this.#isOver = true;
    for (const [timer] of this.#live()) this.#stop(timer);
    return this.#stopped;
  }

  private adopt(timer: Timeout): void {
    const callback = timer._onTimeout;
    if (!callback || this.#timers.has(timer)) return;
    this.#timers.set(timer, { order: this.made++, callback });
    timer._onTimeout = (...args) =>
      !this.#isOver && this.mayFire(callback, timer._repeat !== null)
        ? callback.apply(timer, args)
        : this.#stop(timer);
    if (this.#isOver) process.nextTick(() => this.#stop(timer));
  }

  private adoptImmediate(immediate: Immediate): void {
    if (this.#isOver) immediate._onImmediate = () => undefined;
  }

  #live() {
    for (const timer of this.#timers.keys()) if (timer._destroyed) this.#timers.delete(timer);
    return [...this.#timers];
  }

  #stop(timer: Timeout): void {
    // Node's own, for idle sockets and servers, are not worth a word.
    if (timer.hasRef() || !this.#timers.get(timer)?.callback.name.startsWith('bound ')) this.#stopped++;
    timer.close();
  }
}
