import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { JsonSchema } from '../json-schema';
import { readJsonSchema } from '../json/read-json-schema';
import type { Side } from '../schema';
import { issueAt, type Validation } from '../validation';
import type { Library } from './library';

export interface StandardSchema {
  '~standard': StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>;
}

export const standardSchema: Library<StandardSchema> = {
  // What zod's `toJSONSchema` gives has a hidden `~standard`, and is JSON Schema all the same.
  recognises: (peek) => typeof peek('~standard', 'validate') === 'function' && !peek('$schema'),
  describe: describeStandard,
  validate: validateStandard,
};

export function describeStandard(
  schema: StandardSchema,
  side: Side,
  libraryOptions?: Record<string, unknown>,
): JsonSchema {
  const { jsonSchema } = schema['~standard'];
  for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0']) {
    try {
      return readJsonSchema(jsonSchema?.[side]({ target, libraryOptions }) ?? {});
    } catch {
      // The standard has a library throw for a dialect that it lacks, and for what it cannot represent.
    }
  }
  return {};
}

export async function validateStandard(schema: StandardSchemaV1, value: unknown): Promise<Validation> {
  const result = await schema['~standard'].validate(value);
  if (!result.issues) return { value: result.value };
  const issues = Array.from(result.issues, (issue) => {
    const { code, type } = issue as { code?: unknown; type?: unknown };
    const keys = Array.from(issue.path ?? [], (step) => (typeof step === 'object' ? step.key : step));
    return issueAt(keys, code ?? type, issue.message);
  });
  return { issues };
}
