import type { Connections } from './connections';
import type { Seal } from './seal';

export const QUEUE_NAME = 'queue';

/** Where the jobs of one deployment are, and what opens them. */
export interface JobPlace {
  connections: Connections;
  seal: Seal;
  prefix: string;
  leaseMs: number;
}

/** What the keys start with that count the bytes of arguments and results. */
export function ledgerKey({ prefix }: JobPlace): string {
  return `${prefix}:bytes`;
}

export function stateKey({ prefix }: JobPlace, id: string): string {
  return `${prefix}:job:${id}`;
}
