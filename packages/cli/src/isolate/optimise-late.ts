import { setFlagsFromString } from 'node:v8';
import type { Job } from './job';

const LONG_RUNNING: readonly Job['command'][] = ['serve', 'worker'];

/**
 * Has V8 wait about twenty times as long before it optimises a function, in a process that is soon over.
 * Otherwise a quarter of a scan's CPU goes to optimising a compiler that runs once. Only a V8 flag can say this.
 */
export function optimiseLate({ command }: Job): void {
  if (LONG_RUNNING.includes(command)) return;
  const isOld = parseInt(process.versions.node) < 22;
  setFlagsFromString(isOld ? '--interrupt-budget=1500000' : '--invocation-count-for-turbofan=60000');
}
