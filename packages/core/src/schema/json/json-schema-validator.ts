import type { Ajv2020, ErrorObject, ValidateFunction } from 'ajv/dist/2020.js';
import { isRecord, mapValues, withoutUndefined } from '../../records';
import type { Side } from '../schema';
import type { ValidationIssue, Validator } from '../validation';
import { toJsonValue } from './json-value';
import { compilesAsUnicode } from './pattern';
import { readJsonSchema } from './read-json-schema';

let ajvClass: Promise<typeof Ajv2020> | undefined;

/** Checks values against JSON Schema of any dialect, and fills in defaults. Ajv is loaded at the first check. */
export function jsonSchemaValidator(schema: object, side: Side): Validator {
  let compiled: Promise<ValidateFunction> | undefined;
  return async (value) => {
    const check = await (compiled ??= compile(schema));
    // Ajv writes defaults into the value, so it gets a copy. An output is judged as it will be sent.
    const copy = side === 'output' ? toJsonValue(value) : copyOfData(value);
    return check(copy) ? { value: copy } : { issues: (check.errors ?? []).map(fromAjvError) };
  };
}

async function compile(schema: object): Promise<ValidateFunction> {
  const Ajv = await (ajvClass ??= import('ajv/dist/2020.js').then(({ Ajv2020 }) => Ajv2020));
  // An instance keeps all that it compiles, so a shared one would keep every module that was ever replaced.
  const ajv = new Ajv({
    allErrors: true,
    strict: false,
    useDefaults: true,
    ownProperties: true,
    multipleOfPrecision: 9,
    validateFormats: false,
    validateSchema: false,
    meta: false,
    code: { regExp: Object.assign(toRegExp, { code: 'toRegExp' }) },
  });
  return ajv.compile(readJsonSchema(schema));
}

function toRegExp(pattern: string): RegExp {
  return new RegExp(pattern, compilesAsUnicode(pattern) ? 'u' : '');
}

/** Copies arrays and plain objects; anything else, such as a Date or a Buffer, is shared. */
function copyOfData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOfData);
  if (!isRecord(value)) return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  const plain = prototype === null || Object.getPrototypeOf(prototype) === null;
  return plain ? mapValues(withoutUndefined(value), copyOfData) : value;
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
