import type { Reply } from '../api/client';
import type { Success } from '../api/wire';
import { isRecord } from '../json/is-record';

/** How a call ended, and how long it took without the time that a person spent on its questions. */
export type Outcome = Reply<Success> & { ms: number };

/** What the call was refused for, by the JSON Pointer of each argument. */
export function issuesOf(outcome: Outcome | undefined): Map<string, string> {
  const errors = outcome?.failure?.details?.errors;
  const issues = new Map<string, string>();
  for (const { path, message } of Array.isArray(errors) ? errors.filter(isRecord) : []) {
    if (typeof path !== 'string' || typeof message !== 'string') continue;
    issues.set(path, [issues.get(path), message].filter(Boolean).join('; '));
  }
  return issues;
}
