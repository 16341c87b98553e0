import type { JsonSchema } from '../schema/json-schema';

const TEXT = { type: 'string' } as const;

/** What a background tool answers with at once. */
export const ACCEPTED_JOB: JsonSchema = {
  type: 'object',
  properties: { job_id: TEXT, status: { const: 'queued' }, next: TEXT },
  required: ['job_id', 'status', 'next'],
};

/** What the job tools answer with. */
export const JOB_REPORT: JsonSchema = {
  type: 'object',
  properties: {
    job_id: TEXT,
    tool: TEXT,
    status: { enum: ['queued', 'running', 'completed', 'failed', 'cancelled'] },
    attempts: { type: 'integer' },
    progress: { type: 'object' },
    http_status: { type: 'integer' },
    error: { type: 'object' },
    result: {},
  },
  required: ['job_id', 'tool', 'status', 'attempts'],
};
