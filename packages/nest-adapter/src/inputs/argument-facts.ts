import { toJsonSchema, type JsonSchema } from '@x/core';
import { classToJsonSchema, type ClassSchemaOptions, type InputSource, type RouteFacts } from '@x/scanner';
import { fieldSchema, opened } from '../schemas/field-schema';
import type { Models } from '../swagger/documented-schema';
import { modelSchema, schemaHeldBy } from './model-schema';
import { parsedValue, type Value } from './parsed-value';
import type { PipedArgument } from './piped-arguments';

export interface Surroundings {
  extraModels: Models['extra'];
  /** The value travels as text. */
  asText: boolean;
  /** Another argument reads the same part of the request. */
  sharesPart: boolean;
}

interface Claim extends Value {
  source: InputSource;
}

/** What an argument's pipes enforce, what is documented for it, and what its type says, each under its source. */
export function argumentFacts(argument: PipedArgument, surroundings: Surroundings): RouteFacts[] {
  const { kind, key, pipes, enforced } = argument;
  const { extraModels, asText, sharesPart } = surroundings;
  const parsed = parsedValue(pipes, (type, options) =>
    modelSchema(type, { ...options, asText }, extraModels),
  );
  const declared = argument.schema ?? schemaHeldBy(argument.type);
  const claims: Claim[] = [
    ...(parsed ? [{ ...parsed, source: 'validator' as const }] : []),
    ...enforced.map((schema) => schemaClaim('validator', schema, Boolean(parsed && !parsed.required))),
    ...(declared && !enforced.includes(declared) ? [schemaClaim('openapi', declared, false)] : []),
    ...(schemaHeldBy(argument.type) ? [] : classClaims(argument, surroundings)),
  ];
  return claims.map(({ source, schema, required }) => {
    const whole = sharesPart ? opened(toJsonSchema(schema)) : toJsonSchema(schema);
    return { source, inputs: { [kind]: key ? fieldSchema(key, schema, required) : whole } };
  });
}

function schemaClaim(source: InputSource, given: object, hasDefault: boolean): Claim {
  const schema = toJsonSchema(given);
  return { source, schema, required: !hasDefault && !('default' in schema) && !acceptsMissing(given) };
}

/** JSON Schema cannot say that a value may be missing, so the schema's own library is asked. */
function acceptsMissing(schema: object): boolean {
  type Result = { issues?: unknown } | Promise<unknown>;
  const standard = (schema as { '~standard'?: { validate(value: unknown): Result } })['~standard'];
  try {
    const result = standard?.validate(undefined) ?? {};
    if (!('then' in result)) return !result.issues;
    result.catch(() => undefined);
    return true;
  } catch {
    return false;
  }
}

function classClaims({ key, type: declared, pipes }: PipedArgument, surroundings: Surroundings): Claim[] {
  const { extraModels, asText } = surroundings;
  const validating = pipes.filter((pipe) => pipe.classOptions);
  const type = validating.findLast((pipe) => pipe.fields.expectedType)?.fields.expectedType ?? declared;
  const options = { ...strictest(validating.map((pipe) => pipe.classOptions ?? {})), asText };
  const schema = modelSchema(type, options, extraModels);
  if (schema.type !== 'object') {
    const says = key ?? schema.type === 'array';
    return says ? [{ source: 'types', schema, required: false }] : [];
  }

  const ruled = Object.keys(classToJsonSchema(type, options).properties ?? {});
  const names = Object.keys(schema.properties ?? {});
  const ruledSource = validating.length ? 'validator' : 'types';
  if (key) {
    const source = ruled.length ? ruledSource : 'openapi';
    // A missing value is validated as an empty object.
    return [{ source, schema, required: Boolean(schema.required?.length) }];
  }
  const rest = names.filter((name) => !ruled.includes(name));
  return [
    { source: ruledSource, schema: withOnly(schema, ruled), required: false },
    { source: 'openapi', schema: opened(withOnly(schema, rest)), required: false },
  ];
}

/** A value has to pass every pipe, so a property may be left out only where all of them allow it. */
function strictest(all: readonly ClassSchemaOptions[]): ClassSchemaOptions {
  const allSkip = (kind: 'skipUndefinedProperties' | 'skipNullProperties'): boolean =>
    all.length > 0 && all.every((each) => each.skipMissingProperties === true || each[kind]);
  return {
    ...all.at(-1),
    whitelist: all.some(({ whitelist }) => whitelist),
    enableImplicitConversion: all[0]?.enableImplicitConversion,
    skipMissingProperties: false,
    skipUndefinedProperties: allSkip('skipUndefinedProperties'),
    skipNullProperties: allSkip('skipNullProperties'),
  };
}

function withOnly(schema: JsonSchema, names: readonly string[]): JsonSchema {
  const properties = Object.entries(schema.properties ?? {}).filter(([name]) => names.includes(name));
  const required = schema.required?.filter((name) => names.includes(name));
  return { ...schema, properties: Object.fromEntries(properties), required };
}
