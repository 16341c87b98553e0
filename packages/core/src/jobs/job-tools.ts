import { ModuleError } from '../errors/module-error';
import { defineModule } from '../module/define-module';
import type { Module } from '../module/module';
import type { JsonSchema } from '../schema/json-schema';

/** Under the 60 s after which most clients and proxies give up. */
const LONGEST_WAIT_SECONDS = 50;

const JOB_ID: JsonSchema = {
  type: 'string',
  maxLength: 64,
  description: 'The job_id that a background tool answered with',
};

const toolsByPrefix = new Map<string, readonly Module[]>();

/**
 * The job tools, where some module is `background`. An app may have a `jobs.get` of its own, as from
 * `GET /jobs/:id`. It keeps the name, and these become `x_scan.jobs.*`.
 */
export function jobToolsFor(modules: readonly Module[]): readonly Module[] {
  if (!modules.some(({ annotations }) => annotations.background)) return [];
  const isTaken = modules.some(({ id }) => id === 'jobs.get' || id === 'jobs.cancel');
  const prefix = isTaken ? 'x_scan.jobs' : 'jobs';
  const tools = toolsByPrefix.get(prefix) ?? defineTools(prefix);
  toolsByPrefix.set(prefix, tools);
  return tools;
}

function defineTools(prefix: string): Module[] {
  const shared = {
    // Each bounds its own wait.
    timeoutMs: 0,
    // Several executors may share a registry, so each runs these against its own queue.
    execute() {
      throw new ModuleError('MODULE_EXECUTE_ERROR', 'A job tool runs only through an executor.');
    },
  };
  const wait: JsonSchema = {
    type: 'number',
    minimum: 0,
    description: `How long to wait for the job to end before answering. At most ${LONGEST_WAIT_SECONDS} are used`,
  };
  return [
    defineModule({
      ...shared,
      id: `${prefix}.get`,
      description: 'Get the status, progress and result of a background job, or wait for it to end',
      inputSchema: {
        type: 'object',
        properties: { job_id: JOB_ID, wait_seconds: wait },
        required: ['job_id'],
      },
      annotations: { readonly: true, idempotent: true, openWorld: false },
      metadata: { job_tool: 'get' },
    }),
    defineModule({
      ...shared,
      id: `${prefix}.cancel`,
      description: 'Cancel a background job. What it has done so far is not undone',
      inputSchema: { type: 'object', properties: { job_id: JOB_ID }, required: ['job_id'] },
      annotations: { idempotent: true, openWorld: false },
      metadata: { job_tool: 'cancel' },
    }),
  ];
}

export function waitMsOf(seconds: unknown): number {
  return typeof seconds === 'number' ? Math.min(seconds, LONGEST_WAIT_SECONDS) * 1000 : 0;
}
