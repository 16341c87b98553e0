import type { ErrorCode, ModuleError } from '@x/core';

const STATUSES = new Map<ErrorCode, number>([
  ['SCHEMA_VALIDATION_ERROR', 400],
  ['GENERAL_INVALID_INPUT', 400],
  ['ACL_DENIED', 403],
  ['APPROVAL_DENIED', 403],
  ['APPROVAL_TIMEOUT', 403],
  ['MODULE_NOT_FOUND', 404],
  ['JOB_NOT_FOUND', 404],
  ['RATE_LIMITED', 429],
  ['MODULE_EXECUTE_ERROR', 500],
  ['GENERAL_INTERNAL_ERROR', 500],
  ['MODULE_LOAD_ERROR', 500],
  ['SERVER_BUSY', 503],
  ['STORE_UNAVAILABLE', 503],
  ['EXECUTION_CANCELLED', 503],
  ['MODULE_TIMEOUT', 504],
]);

/** The HTTP status of a failed call: the route's own where one answered, and 422 for a module's own code. */
export function statusOf({ code, details }: ModuleError): number {
  const own = details?.http_status;
  if (typeof own === 'number' && Number.isInteger(own) && own >= 400 && own <= 599) return own;
  return STATUSES.get(code) ?? 422;
}
