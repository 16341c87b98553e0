/** Counts the work that a shutdown has to wait for. */
export class InFlight {
  #count = 0;
  readonly #waiters = new Set<() => void>();

  enter(): void {
    this.#count++;
  }

  leave(): void {
    if (--this.#count === 0) for (const wake of this.#waiters) wake();
  }

  /** Resolves when no work is left, or when the time is up. */
  idle(withinMs: number): Promise<void> {
    if (this.#count === 0) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waiters.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, withinMs);
      this.#waiters.add(wake);
    });
  }
}
