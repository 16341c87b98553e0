import { keepDigits } from '../module/keep-digits';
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
  const { outputJson, content: media = [] } = state;
  if (!outputJson && !media.length) return new ModuleResult({ output, incomplete });
  const json = JSON.stringify(output);
  const content = [
    { type: 'text', text: outputJson ? keepDigits(json, outputJson) : json } as const,
    ...media,
  ];
  return new ModuleResult({ output, content, incomplete });
}
