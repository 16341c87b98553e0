import { unref } from '../../lifecycle/unref';

/**
 * Keeps what waits for an answer, under a ticket that the client brings back. A ticket is random and says
 * at most which copy holds it, so there is nothing in it to alter: what it is good for is known only here.
 */
export interface Tickets<Waiter> {
  /** Gives no ticket when the store is full or closed. */
  issue(binding: string, waiter: Waiter, onExpiry: () => void, suffix?: string): string | undefined;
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
}

export class MemoryTickets<Waiter> implements Tickets<Waiter> {
  readonly #entries = new Map<string, Entry<Waiter>>();
  #closed = false;

  constructor(
    private readonly capacity: number,
    private readonly lifetimeMs: number,
  ) {}

  issue(binding: string, waiter: Waiter, onExpiry: () => void, suffix = ''): string | undefined {
    if (this.#closed || this.#entries.size >= this.capacity) return undefined;
    const ticket = crypto.randomUUID() + suffix;
    const expire = (): void => {
      this.revoke(ticket);
      onExpiry();
    };
    const timer = setTimeout(expire, this.lifetimeMs);
    unref(timer);
    this.#entries.set(ticket, { binding, waiter, timer, expire });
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
    clearTimeout(this.#entries.get(ticket)?.timer);
    return this.#entries.delete(ticket);
  }

  close(): void {
    this.#closed = true;
    for (const { expire } of this.#entries.values()) expire();
  }
}
