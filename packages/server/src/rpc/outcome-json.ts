import type { ModuleError } from '@x/core';
import { INTERNAL_ERROR, INVALID_PARAMS, METHOD_NOT_FOUND, SERVER_ERROR } from '../protocol/rpc-error';
import { jsonWith } from '../rest/json-with';
import { statusOf } from '../rest/status-of';
import { toJsonText } from '../tools/to-json-value';
import type { Outcome } from './methods';

/** A response: the members of `head`, and then `result` or `error`. */
export function outcomeJson(head: object, outcome: Outcome): string {
  if ('json' in outcome) return jsonWith({ ...head, incomplete: outcome.incomplete }, 'result', outcome.json);
  return jsonWith(head, 'error', errorJson(outcome.error));
}

function errorJson(error: ModuleError): string {
  const head = { code: rpcCodeOf(error), message: error.message };
  try {
    return jsonWith(head, 'data', toJsonText(error) ?? 'null');
  } catch {
    // Details that hold themselves must not cost the rest of a batch its answers.
    return JSON.stringify({ ...head, data: { ...error.toJSON(), details: undefined } });
  }
}

function rpcCodeOf(error: ModuleError): number {
  if (error.code === 'MODULE_NOT_FOUND') return METHOD_NOT_FOUND;
  const status = statusOf(error);
  if (status === 400 || error.details?.http_status === 422) return INVALID_PARAMS;
  return status === 500 ? INTERNAL_ERROR : SERVER_ERROR;
}
