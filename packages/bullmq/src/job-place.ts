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

export function stateKey({ prefix }: JobPlace, id: string): string {
  return `${prefix}:job:${id}`;
}
