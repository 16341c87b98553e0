import { ACCEPTED_JOB, JOB_REPORT } from '../jobs/job-schemas';
import { isJobTool } from '../module/is-job-tool';
import type { Module } from '../module/module';
import type { JsonSchema } from '../schema/json-schema';

/**
 * What a call of a module answers with, for a document or a type: the schema that it is held to, or else what
 * its route is said to return, which nothing enforces. A background module answers with its job's ID.
 *
 * @example
 * const schema = outputSchemaOf(module) ?? {};
 */
export function outputSchemaOf(module: Module): JsonSchema | undefined {
  if (module.annotations.background) return ACCEPTED_JOB;
  if (isJobTool(module)) return JOB_REPORT;
  return module.outputSchema ?? (module.metadata.http_output as JsonSchema | undefined);
}
