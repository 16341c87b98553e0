import { setTimeout as sleep } from 'node:timers/promises';
import type { AppRun } from '../contain/app-run';
import { waitingTime } from '../contain/waiting-time';
import { connectionErrorIn } from '../contain/watch-connections';
import { STAND_IN } from './stand-in';

const PATIENCE_MS = 2000;
const PATIENCE_AFTER_REFUSAL_MS = 400;

/** What `connect` gives, or a stand-in if its service refuses or keeps it waiting. Other errors pass. */
export async function connectOrStandIn(run: AppRun, name: string, connect: () => unknown): Promise<unknown> {
  const attempt = { over: false };
  try {
    const made = await Promise.race([connect(), giveUp(run, attempt)]);
    if (attempt.over) run.standIns.add(name);
    return made;
  } catch (error) {
    const connectionError = connectionErrorIn(error);
    if (connectionError === undefined) throw error;
    run.connectionError = connectionError;
    run.standIns.add(name);
    return STAND_IN;
  } finally {
    attempt.over = true;
  }
}

async function giveUp(run: AppRun, attempt: { over: boolean }): Promise<object> {
  const waited = waitingTime();
  const patience = () => (run.connectionError === undefined ? PATIENCE_MS : PATIENCE_AFTER_REFUSAL_MS);
  while (!attempt.over && waited() < Math.min(patience(), run.options.timeoutMs / 4)) await sleep(20);
  attempt.over = true;
  return STAND_IN;
}
