import type * as Ajv from 'ajv/dist/2020.js';
import type { ErrorObject, ValidateFunction } from 'ajv/dist/2020.js';
import { isRecord, mapValues, withoutUndefined } from '../../records';
import type { Side } from '../schema';
import type { ValidationIssue, Validator } from '../validation';
import { toJsonValue } from './json-value';
import { toRegExp } from './pattern';
import { readJsonSchema } from './read-json-schema';
import { withOtherSpellings } from './styles';

/** Checks values against JSON Schema of any dialect, and fills in defaults. Ajv is loaded at the first check. */
export function jsonSchemaValidator(schema: object, side: Side): Validator {
  let compiled: ValidateFunction | undefined;
  // eslint-disable-next-line @typescript-eslint/require-await -- a schema that does not compile must reject, not throw
  return async (value) => {
    const check = (compiled ??= compile(schema, side));
    // Ajv writes defaults into the value, so it gets a copy. An output is judged as it will be sent.
    const copy = side === 'output' ? toJsonValue(value) : copyOfData(value);
    return check(copy) ? { value: copy } : { issues: (check.errors ?? []).map(fromAjvError) };
  };
}

/** Tests JSON data, and changes none of it. Where code may not be generated, as in a Worker, all of it passes. */
export function jsonSchemaTest(schema: object): (value: unknown) => boolean {
  let test: ((value: unknown) => boolean) | undefined;
  return (value) => {
    try {
      test ??= compile(schema, 'output', { useDefaults: false, allErrors: false, logger: false });
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      test = () => true;
    }
    return test(value);
  };
}

function compile(schema: object, side: Side, options?: Ajv.Options): ValidateFunction {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() fails in a host app's jest
  const { Ajv2020 } = require('ajv/dist/2020.js') as typeof Ajv;
  // An instance keeps all that it compiles, so a shared one would keep every module that was ever replaced.
  const ajv = new Ajv2020({
    allErrors: true,
    strict: false,
    useDefaults: true,
    ownProperties: true,
    multipleOfPrecision: 9,
    validateFormats: false,
    validateSchema: false,
    meta: false,
    code: { regExp: Object.assign(toRegExp, { code: 'toRegExp' }) },
    ...options,
  });
  const read = readJsonSchema(schema);
  return ajv.compile(side === 'input' ? withOtherSpellings(read) : read);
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
