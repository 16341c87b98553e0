import { CallerShares } from '@x/core/internal';
import { unref } from '../../lifecycle/unref';
import type { Caller } from '../caller';

/**
 * Keeps what waits for an answer, under a ticket that the client brings back. A ticket is random and says
 * at most which copy holds it, so there is nothing in it to alter: what it is good for is known only here.
 */
export interface Tickets<Waiter> {
  /** Gives no ticket when the store is full or closed, or the caller holds its share of it. */
  issue(
    caller: Caller,
    binding: string,
    waiter: Waiter,
    onExpiry: () => void,
    suffix?: string,
  ): string | undefined;
  /** Gives the waiter once, and only for the binding that the ticket was issued with. */
  spend(ticket: string, binding: string): Promise<Waiter | undefined>;
  /** Says whether the ticket was still good. */
  revoke(ticket: string): boolean;
  /** Expires every ticket now. */
  close(): void;
}

interface Entry<Waiter> {
  binding: string;
  waiter: Waiter;
  timer: NodeJS.Timeout;
  expire: () => void;
  giveBack: () => void;
}

export class MemoryTickets<Waiter> implements Tickets<Waiter> {
  readonly #entries = new Map<string, Entry<Waiter>>();
  readonly #shares: CallerShares;
  #closed = false;

  constructor(
    private readonly capacity: number,
    private readonly lifetimeMs: number,
  ) {
    this.#shares = new CallerShares(capacity);
  }

  issue(
    caller: Caller,
    binding: string,
    waiter: Waiter,
    onExpiry: () => void,
    suffix = '',
  ): string | undefined {
    if (this.#closed || this.#entries.size >= this.capacity) return undefined;
    const giveBack = this.#shares.take(caller);
    if (!giveBack) return undefined;
    const ticket = crypto.randomUUID() + suffix;
    const expire = (): void => {
      this.revoke(ticket);
      onExpiry();
    };
    const timer = setTimeout(expire, this.lifetimeMs);
    unref(timer);
    this.#entries.set(ticket, { binding, waiter, timer, expire, giveBack });
    return ticket;
  }

  spend(ticket: string, binding: string): Promise<Waiter | undefined> {
    const entry = this.#entries.get(ticket);
    // A wrong binding leaves the ticket good, so that a stranger cannot void it.
    if (entry?.binding !== binding) return Promise.resolve(undefined);
    this.revoke(ticket);
    return Promise.resolve(entry.waiter);
  }

  revoke(ticket: string): boolean {
    const entry = this.#entries.get(ticket);
    clearTimeout(entry?.timer);
    entry?.giveBack();
    return this.#entries.delete(ticket);
  }

  close(): void {
    this.#closed = true;
    for (const { expire } of this.#entries.values()) expire();
  }
}
