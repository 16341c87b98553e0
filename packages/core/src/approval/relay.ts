import type { Context } from '../module/context';

/** What passes between the two copies while one waits for the other's reply. */
export type RelayLink = Pick<Context, 'signal' | 'reportProgress'>;

/**
 * Carries messages between the copies of a server. A call that waits for its user's answer lives in one copy,
 * and this is how an answer that reaches another gets there. Messages are JSON data, and hold credentials.
 */
export interface Relay {
  /** Opens an inbox. Its address is made of letters, digits and hyphens. */
  listen(answer: (message: unknown, link: RelayLink) => Promise<unknown>): { address: string; close(): void };
  /** Delivers a message at most once, and gives the reply, or nothing where there is no such inbox. */
  send(address: string, message: unknown, link?: Partial<RelayLink>): Promise<unknown>;
}
