import type { ModuleError } from '@x/core';
import { jsonReply, type Reply } from '../http/exchange';
import { toJsonValue } from '../tools/to-json-value';
import { statusOf } from './status-of';

/** A failure as plain HTTP tells it: `{ output: null, error }`, under a status that fits. */
export function errorReply(error: ModuleError): Reply {
  const reply = jsonReply(statusOf(error), { output: null, error: toJsonValue(error) });
  const waitMs = error.details?.retry_after_ms;
  if (typeof waitMs === 'number') reply.headers['retry-after'] = String(Math.ceil(waitMs / 1000));
  return reply;
}
