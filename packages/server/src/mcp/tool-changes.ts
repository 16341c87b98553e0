import type { Logger, Registry } from '@x/core';
import { unref } from '../lifecycle/unref';
import type { Toolbox } from './toolbox';

const POLL_MS = 1000;

/** Tells subscribers when the tools on offer change. It does no work while there are none. */
export class ToolChanges {
  readonly #subscribers = new Set<() => void>();
  #stopWatching: (() => void) | undefined;
  #known: string | undefined;
  #failing = false;

  constructor(
    private readonly registry: Registry,
    private readonly toolbox: Toolbox,
    private readonly logger: Logger,
  ) {}

  /** Calls the subscriber after each change, until the returned function is called. */
  subscribe(subscriber: () => void): () => void {
    this.#stopWatching ??= this.#watch();
    this.#subscribers.add(subscriber);
    return () => {
      this.#subscribers.delete(subscriber);
      if (this.#subscribers.size) return;
      this.#stopWatching?.();
      this.#stopWatching = undefined;
    };
  }

  #watch(): () => void {
    this.#compare();
    let pending: NodeJS.Timeout | undefined;
    // Deferred, so that a burst of changes makes one notification.
    const stopListening = this.registry.onChange(() => {
      clearTimeout(pending);
      pending = setTimeout(() => this.#compare());
    });
    // A followed source, such as an app's routes, shows its changes only when it is asked.
    const poll = setInterval(() => this.#guarded(() => this.registry.refresh()), POLL_MS);
    unref(poll);
    return () => {
      stopListening();
      clearTimeout(pending);
      clearInterval(poll);
    };
  }

  #compare(): void {
    this.#guarded(() => {
      const current = JSON.stringify(this.toolbox.listForAnyCaller());
      if (current === this.#known) return;
      this.#known = current;
      for (const subscriber of this.#subscribers) subscriber();
    });
  }

  /** A throw in a timer would end the host's process. A lasting fault is logged once. */
  #guarded(work: () => void): void {
    try {
      work();
      this.#failing = false;
    } catch (err) {
      if (!this.#failing) this.logger.error({ err }, 'The tools could not be refreshed.');
      this.#failing = true;
    }
  }
}
