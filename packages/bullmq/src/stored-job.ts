import { ModuleError, type Progress, type WireError } from '@x/core';
import type { Job, JobOutcome, JobState } from '@x/core/internal';
import type { Seal } from './seal';

/** Jobs outlive a deployment, so every later release must read this format. The tests keep a sample of it. */
const FORMAT_VERSION = 1;

/** The data of a BullMQ job. It is deleted when the job ends, and the credentials with it. */
export interface StoredCall {
  version: number;
  sealed: string;
}

/** The hash that callers ask about. `progress` and `outcome` are sealed. */
export type StoredState = Record<'version' | 'module' | 'owner' | 'status' | 'attempts' | 'ttl_ms', string> &
  Partial<Record<'progress' | 'outcome' | 'fault' | 'beats' | 'cancel', string>>;

export function writeCall(job: Job, seal: Seal): StoredCall {
  const { traceId, identity, request, data } = job.caller;
  const caller = {
    traceId,
    identity,
    request: request && { headers: request.headers, address: request.address, secure: request.secure },
    data: Object.fromEntries(Object.entries(data).filter(([, value]) => isStorable(value))),
  };
  return { version: FORMAT_VERSION, sealed: seal.close({ ...job, caller }, `${job.id}:call`) };
}

export function readCall(id: string, { version, sealed }: StoredCall, seal: Seal): Job {
  assertReadable(version);
  return seal.open(sealed, `${id}:call`) as Job;
}

export function newState({ module, owner, ttlMs }: Job): StoredState {
  return { version: `${FORMAT_VERSION}`, module, owner, status: 'queued', attempts: '0', ttl_ms: `${ttlMs}` };
}

export function readState(id: string, stored: StoredState, seal: Seal): JobState {
  assertReadable(Number(stored.version));
  const { module, owner, progress, outcome, fault } = stored;
  return {
    attempts: Number(stored.attempts),
    ...(outcome && (seal.open(outcome, `${id}:outcome`) as JobOutcome)),
    ...(progress && { progress: seal.open(progress, `${id}:progress`) as Progress }),
    // Not sealed, since it comes from a worker that could not open the call, or from Redis as it dropped the result.
    ...(fault && { error: JSON.parse(fault) as WireError }),
    id,
    module,
    owner,
    status: stored.status as JobState['status'],
  };
}

function assertReadable(version: number): void {
  if (version === FORMAT_VERSION) return;
  const message = `The job is stored in format ${version}, and this release reads format ${FORMAT_VERSION}. Upgrade it.`;
  throw new ModuleError('CONFIG_INVALID', message);
}

function isStorable(value: unknown): boolean {
  try {
    JSON.stringify(value);
    return true;
  } catch {
    return false;
  }
}
