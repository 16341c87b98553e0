import { toolNameOf } from '../module/module-id';
import { ModuleResult } from '../module/module-result';
import { withoutUndefined } from '../records';
import type { JobState } from './job-queue';

/** What the job tools answer with. A job that failed is reported, and is no failure of the tool. */
export function jobReport(state: JobState): ModuleResult {
  const { id, module, status, attempts, progress, output: result, httpStatus, error, incomplete } = state;
  const output = withoutUndefined({
    job_id: id,
    tool: toolNameOf(module),
    status,
    attempts,
    progress,
    http_status: httpStatus,
    error,
    result,
  });
  const content = state.content && [
    { type: 'text', text: JSON.stringify(output) } as const,
    ...state.content,
  ];
  return new ModuleResult({ output, content, incomplete });
}
