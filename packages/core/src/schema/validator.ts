import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Ajv2020, ErrorObject, ValidateFunction } from 'ajv/dist/2020.js';
import { isStandardSchema, type Schema } from './schema';
import { toJsonSchema } from './to-json-schema';

/** One thing that is wrong with a value. `path` is a JSON Pointer, empty for the value itself. */
export interface ValidationIssue {
  path: string;
  keyword: string;
  message: string;
}

export type Validation = { value: unknown; issues?: undefined } | { issues: ValidationIssue[] };

export type Validator = (value: unknown) => Promise<Validation>;

/** Checks values by the schema's own library where it has one, so its transforms and refinements apply. */
export function createValidator(schema: Schema): Validator {
  return isStandardSchema(schema) ? standardValidator(schema) : jsonSchemaValidator(schema);
}

function standardValidator(schema: StandardSchemaV1): Validator {
  return async (value) => {
    const result = await schema['~standard'].validate(value);
    return result.issues ? { issues: Array.from(result.issues, fromStandardIssue) } : { value: result.value };
  };
}

function fromStandardIssue(issue: StandardSchemaV1.Issue): ValidationIssue {
  const keys = Array.from(issue.path ?? [], (step) => String(typeof step === 'object' ? step.key : step));
  return {
    path: keys.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join(''),
    keyword: 'code' in issue && typeof issue.code === 'string' ? issue.code : 'invalid',
    message: issue.message,
  };
}

let sharedAjv: Promise<Ajv2020> | undefined;

async function createAjv(): Promise<Ajv2020> {
  const { Ajv2020 } = await import('ajv/dist/2020.js');
  return new Ajv2020({
    allErrors: true,
    strict: false,
    useDefaults: true,
    validateFormats: false,
    // Two modules may use the same `$id` for different schemas.
    addUsedSchema: false,
  });
}

function jsonSchemaValidator(schema: Schema): Validator {
  let check: ValidateFunction | undefined;
  return async (value) => {
    check ??= (await (sharedAjv ??= createAjv())).compile(toJsonSchema(schema));
    // Ajv writes defaults into the value, which belongs to the caller.
    const copy = copyOfData(value);
    return check(copy) ? { value: copy } : { issues: (check.errors ?? []).map(fromAjvError) };
  };
}

/** Copies arrays and plain objects; anything else, such as a Date or a Buffer, is shared. */
function copyOfData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOfData);
  if (typeof value !== 'object' || value === null) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOfData(item)]));
}

function fromAjvError({
  instancePath,
  keyword,
  message = 'is not valid',
  params,
}: ErrorObject): ValidationIssue {
  const detail: unknown = params.allowedValues ?? params.allowedValue ?? params.additionalProperty;
  return {
    path: instancePath,
    keyword,
    message: detail === undefined ? message : `${message}: ${JSON.stringify(detail)}`,
  };
}
