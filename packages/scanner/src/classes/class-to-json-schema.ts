import { toJsonSchema, type JsonSchema } from '@x/core';
import { BIGINT, styled } from '@x/core/internal';
import type { ClassSchemaOptions, DecoratedClass, PropertyNote } from './decorated-class';
import { initialValues } from './initial-values';
import { presenceOf } from './presence-of';
import { rulesOf, type Rule } from './rules-of';
import { transformationsOf, type Transformation } from './transformations-of';
import { valueSchema } from './value-schema';

/** By name, as the app's classes may come from another realm. */
const BUILT_IN = new Map<string, JsonSchema>([
  ['String', { type: 'string' }],
  ['Number', { type: 'number' }],
  ['BigInt', BIGINT.input],
  ['Boolean', { type: 'boolean' }],
  ['Date', { type: 'string', format: 'date-time' }],
  ['Array', { type: 'array' }],
  ['Set', { type: 'array' }],
]);

const reflect = Reflect as { getMetadata?(key: string, target: object, property: string): unknown };

/** Where what is known of a class comes from: the running app, or its source. */
export interface ClassMetadata {
  rulesOf(type: DecoratedClass, options: ClassSchemaOptions): Map<string, Rule[]>;
  transformationsOf(type: DecoratedClass, options: ClassSchemaOptions): (property: string) => Transformation;
  initialValues(type: DecoratedClass): Map<string, unknown>;
  declaredType(type: DecoratedClass, property: string): unknown;
}

const AT_RUNTIME: ClassMetadata = {
  rulesOf,
  transformationsOf,
  initialValues,
  declaredType: (type, property) => reflect.getMetadata?.('design:type', type.prototype as object, property),
};

/**
 * Describes a class that is decorated for class-validator and class-transformer as JSON Schema. It may have
 * properties that no decorator shows, so the object stays open unless `whitelist` strips those. Built-in classes
 * such as `Number` give their type. A class of which nothing is known gives `{}`.
 *
 * @example
 * class CreateTask {
 *   @IsString() @MaxLength(80) title: string;
 * }
 * classToJsonSchema(CreateTask, { whitelist: true });
 */
export function classToJsonSchema(type: unknown, options: ClassSchemaOptions = {}): JsonSchema {
  return describeClass(type, options, AT_RUNTIME);
}

export function describeClass(
  type: unknown,
  options: ClassSchemaOptions,
  metadata: ClassMetadata,
): JsonSchema {
  const $defs: Record<string, JsonSchema> = {};
  const references = new Map<unknown, JsonSchema>();

  const schemaOf = (each: unknown): JsonSchema => {
    if (typeof each !== 'function') return {};
    const known = BUILT_IN.get(each.name) ?? references.get(each);
    if (known) return { ...known };
    let name = each.name.replace(/\W/g, '') || 'Class';
    while (name in $defs) name += '_';
    const reference = { $ref: `#/$defs/${name}` };
    references.set(each, reference);
    $defs[name] = {};
    const described = objectSchema(each as DecoratedClass, options, metadata, schemaOf);
    if (described) $defs[name] = described;
    else references.set(each, {});
    return described ? { ...reference } : {};
  };

  const { $ref, ...builtIn } = schemaOf(type);
  // The root is a copy, so that it shows its properties even when it refers to itself.
  const root = $ref ? objectSchema(type as DecoratedClass, options, metadata, schemaOf) : builtIn;
  return toJsonSchema({ ...root, $defs });
}

function objectSchema(
  type: DecoratedClass,
  options: ClassSchemaOptions,
  metadata: ClassMetadata,
  schemaOf: (type: unknown) => JsonSchema,
): JsonSchema | undefined {
  const isInput = options.side !== 'output';
  const rulesByName = isInput ? metadata.rulesOf(type, options) : new Map<string, Rule[]>();
  const notes = options.notesOn?.(type, schemaOf) ?? new Map<string, PropertyNote>();
  const isClosed = options.whitelist && rulesByName.size > 0;
  const names = new Set([...rulesByName.keys(), ...(isClosed ? [] : notes.keys())]);
  if (!names.size) return undefined;

  const transformationOf = metadata.transformationsOf(type, options);
  const initial = isInput ? metadata.initialValues(type) : new Map<string, unknown>();
  const properties: Record<string, JsonSchema> = {};
  const required: string[] = [];
  for (const name of names) {
    const transformation = transformationOf(name);
    if (transformation.dropped) continue;
    const rules = rulesByName.get(name) ?? [];
    const note = notes.get(name);
    const declared = metadata.declaredType(type, name);
    const value = valueSchema({ rules, transformation, declared, documented: note?.schema ?? {} }, schemaOf);
    const presence = presenceOf(rules, options);
    properties[transformation.name] = {
      ...value,
      ...(presence.nullable && { nullable: true }),
      ...(options.asText && { nullable: undefined }),
      ...(options.asText && castsToBoolean(transformation, declared, options) && styled('truthy')),
      ...(initial.get(name) !== undefined && { default: initial.get(name) }),
    };
    const isFilledIn = initial.has(name) || transformation.fillsIn;
    if (!isFilledIn && (presence.required ?? note?.required)) required.push(transformation.name);
  }
  return {
    type: 'object',
    properties,
    ...(required.length && { required }),
    ...(isInput && !isClosed && { additionalProperties: true }),
  };
}

/** Whether class-transformer applies `Boolean` to the text. That comes before `@Transform`, which only `obj` escapes. */
function castsToBoolean(
  { type, code }: Transformation,
  declared: unknown,
  options: ClassSchemaOptions,
): boolean {
  const target = type ?? (options.enableImplicitConversion ? declared : undefined);
  if (typeof target === 'function' && target.name === 'Boolean') return !/\bobj\b/.test(code);
  return (
    /(=>|return)\s*(Boolean\([\w.]*value\)|!![\w.]*value)[\s;}]*$/.test(code) && !/false|true/.test(code)
  );
}
