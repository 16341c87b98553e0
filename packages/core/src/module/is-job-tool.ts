import type { Module } from './module';

/** Whether a module is `jobs.get` or `jobs.cancel`, which go wherever a background module goes. */
export function isJobTool({ metadata }: Module): boolean {
  return metadata.job_tool !== undefined;
}
