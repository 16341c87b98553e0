import { issueAt, type Validation } from '../../validation';

interface ZodIssue {
  path: PropertyKey[];
  code: string;
  message: string;
}

export interface ZodParser {
  safeParseAsync: (value: unknown) => Promise<{ data?: unknown; error?: { issues: ZodIssue[] } }>;
}

/** zod's `~standard` tries a synchronous parse first, and so runs an async refinement twice. */
export async function validateZod(schema: ZodParser, value: unknown): Promise<Validation> {
  const { data, error } = await schema.safeParseAsync(value);
  if (!error) return { value: data };
  return { issues: error.issues.map(({ path, code, message }) => issueAt(path, code, message)) };
}
