import type { ErrorCode } from '../errors/error-codes';
import type { ModuleError } from '../errors/module-error';
import type { Context } from '../module/context';
import { isJobTool } from '../module/is-job-tool';
import type { ModuleResult } from '../module/module-result';
import { redact } from '../redaction/redact';
import { redactText } from '../redaction/redact-text';
import type { RedactionOptions } from '../redaction/redaction-options';
import type { Secrets } from '../redaction/secrets';
import type { CallObserver, ObservedCall } from './call-observer';
import { inputSchemaOf, secretsOf } from './secrets-of';

/** What is kept of a call. Users keep these in audit files: a field may be added, but none changed. */
export interface CallRecord {
  /** When the call began. */
  time: string;
  trace_id: string;
  /** The ID, or the name that was asked for where no module has it. Null where the request was not read. */
  module: string | null;
  identity: { id: string; type: string; roles: readonly string[] } | null;
  address: string | null;
  /** The module that made the call. */
  caller_id: string | null;
  /** Present where this is the run of a background job. */
  job_id?: string;
  inputs: unknown;
  outcome: 'ok' | 'refused' | 'error';
  duration_ms: number;
  http_status?: number;
  error?: { code: string; message: string };
}

/** `output` redacts on demand, since few sinks want it. */
export type RecordSink = (record: CallRecord, output: () => unknown) => void;

const REFUSALS = new Set<ErrorCode>([
  ...['MODULE_NOT_FOUND', 'SCHEMA_VALIDATION_ERROR', 'GENERAL_INVALID_INPUT'],
  ...['ACL_DENIED', 'APPROVAL_DENIED', 'APPROVAL_TIMEOUT', 'RATE_LIMITED', 'SERVER_BUSY'],
  ...['CIRCULAR_CALL', 'CALL_DEPTH_EXCEEDED', 'CALL_FREQUENCY_EXCEEDED'],
]);

/** A module that passes on the refusal of a nested call has run, so it was not refused itself. */
const nestedFailures = new WeakSet<ModuleError>();

/** Hands a redacted record of each call to the sinks, before the caller gets its answer. */
export function recordCalls(sinks: readonly RecordSink[], options: RedactionOptions): CallObserver {
  return async (call, proceed) => {
    const secrets = secretsOf(call, options);
    // Taken first, since a module may change its inputs.
    const opening = openingOf(call, secrets);
    const startedAt = performance.now();
    const finish = (ending: Ending, result?: ModuleResult): void => {
      const duration_ms = Number((performance.now() - startedAt).toFixed(3));
      // A job's result was recorded with its run, where its schema and its secrets were known.
      const shown = call.module && isJobTool(call.module) ? undefined : result?.output;
      const output = (): unknown => redact(shown, secrets, call.module?.outputSchema);
      for (const sink of sinks) sink({ ...opening, ...ending, duration_ms }, output);
    };

    let result: ModuleResult;
    try {
      result = await proceed(call.context);
    } catch (thrown) {
      const error = thrown as ModuleError;
      finish(failureOf(error, secrets));
      if (opening.caller_id) nestedFailures.add(error);
      throw error;
    }
    finish({ outcome: 'ok', http_status: result.http?.status }, result);
    return result;
  };
}

/** The record of a request that was turned away before it was read, and so names no module. */
export function refusalRecord(error: ModuleError, context: Context, options: RedactionOptions): CallRecord {
  const call = { name: '', module: undefined, inputs: null, context };
  const secrets = secretsOf(call, options);
  const ending = failureOf(error, secrets);
  return { ...openingOf(call, secrets), module: null, ...ending, outcome: 'refused', duration_ms: 0 };
}

type Ending = Pick<CallRecord, 'outcome' | 'http_status' | 'error'>;

function openingOf(call: ObservedCall, secrets: Secrets): Omit<CallRecord, keyof Ending | 'duration_ms'> {
  const { traceId, identity, request, callChain } = call.context;
  return {
    time: new Date().toISOString(),
    trace_id: traceId,
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-conversion -- plain JavaScript may pass anything
    module: call.module?.id ?? redactText(String(call.name), secrets),
    identity: identity ? { id: identity.id, type: identity.type, roles: identity.roles } : null,
    address: request?.address ?? null,
    caller_id: callChain.at(-1) ?? null,
    ...(call.jobId && { job_id: call.jobId }),
    inputs: redact(call.inputs, secrets, inputSchemaOf(call)),
  };
}

function failureOf(error: ModuleError, secrets: Secrets): Ending {
  const status = error.details?.http_status;
  return {
    outcome: REFUSALS.has(error.code) && !nestedFailures.has(error) ? 'refused' : 'error',
    http_status: typeof status === 'number' ? status : undefined,
    error: { code: error.code, message: redactText(error.message, secrets) },
  };
}
