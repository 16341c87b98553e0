/** Tells that a client went away before its answer. A signal is slow to make, so there is none until one is asked for. */
export class Departure {
  readonly #listeners: (() => void)[] = [];
  #happened = false;
  #signal: AbortSignal | undefined;

  static toldBy(signal: AbortSignal): Departure {
    const departure = new Departure();
    departure.#signal = signal;
    if (signal.aborted) departure.announce();
    else signal.addEventListener('abort', () => departure.announce());
    return departure;
  }

  get happened(): boolean {
    return this.#happened;
  }

  get signal(): AbortSignal {
    if (this.#signal) return this.#signal;
    const controller = new AbortController();
    this.listen(() => controller.abort());
    return (this.#signal = controller.signal);
  }

  /** Calls the listener at once where the client has left already. */
  listen(listener: () => void): void {
    if (this.#happened) listener();
    else this.#listeners.push(listener);
  }

  /** For when the answer is whole. A listener holds the message, and a waiting job may hold the host's request. */
  forget(): void {
    this.#listeners.length = 0;
  }

  announce(): void {
    this.#happened = true;
    for (const listener of this.#listeners.splice(0)) listener();
  }

  throwIfHappened(): void {
    if (this.#happened) this.signal.throwIfAborted();
  }
}
