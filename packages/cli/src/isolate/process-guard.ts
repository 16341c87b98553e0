import { once } from 'node:events';
import type { Logger } from '@x/core';
import { interceptProcessEvents } from '@x/loader/internal';
import { STOP_SIGNALS, type StopSignal } from './job';
import { failCurrentCall } from './lost-rejections';

/** Keeps the app from ending a server that shares its process. Make it before the app loads. */
export class ProcessGuard {
  readonly #stop = new AbortController();
  readonly #emitToApp: (signal: StopSignal, name: StopSignal) => boolean;
  #logger: Logger | undefined;

  /** Settles at the first stop signal, which the app does not hear yet. */
  readonly stopRequested: Promise<unknown> = once(this.#stop.signal, 'abort');

  constructor() {
    const hold = (signal: unknown): boolean => {
      this.#stop.abort(signal);
      return true;
    };
    this.#emitToApp = interceptProcessEvents(
      new Map([
        ...STOP_SIGNALS.map((signal) => [signal, hold] as const),
        ['unhandledRejection', (reason) => this.#onRejection(reason)],
      ]),
    );
    // Node delivers a signal only while it has a listener.
    for (const signal of STOP_SIGNALS) process.on(signal, listen);
  }

  /** From now on, a rejection that nobody handles is logged, and ends only its own call. */
  surviveRejections(logger: Logger): void {
    this.#logger = logger;
  }

  /** Lets the app hear the signal that was held back, or else SIGTERM, and says whether it listens for it. */
  releaseSignal(): boolean {
    const signal = (this.#stop.signal.reason as StopSignal | undefined) ?? 'SIGTERM';
    process.off(signal, listen);
    return this.#emitToApp(signal, signal);
  }

  #onRejection(reason: unknown): boolean {
    this.#logger?.error({ err: reason }, 'The app left a rejection unhandled. The server keeps running.');
    failCurrentCall(reason);
    return this.#logger !== undefined;
  }
}

function listen(): void {
  // The guard has taken the signal before it gets here.
}
