import { toJsonSchema, type JsonSchema } from '@x/core';
import { callValue } from '../evaluation/calls';
import { dig, toPlain } from '../evaluation/members';
import {
  ClassValue,
  Closure,
  isPrimitive,
  likely,
  ObjectValue,
  Opaque,
  type Value,
} from '../evaluation/values';
import { applyJoiMethod, makeJoiShape } from './joi';
import {
  ANYTHING,
  enumKeywords,
  objectShape,
  toSchema,
  unionShape,
  type ReadShape,
  type Shape,
} from './shape';
import { makeTypeBoxShape } from './typebox';
import { applyZodMethod, makeShape, tableShape } from './zod';

interface Dialect {
  /** Tests an opaque value's origin and path. */
  matches: RegExp;
  make(call: Opaque, read: ReadShape): Shape | undefined;
  applyMethod?(shape: Shape, name: string, args: Value[], read: ReadShape): Shape;
}

const REFINED = '#refined';

const DIALECTS: Dialect[] = [
  {
    matches: /^(zod\b|valibot|@valibot\/valibot|nestjs-zod\/z|@hono\/zod-openapi z\.|#refined)/,
    make: makeShape,
    applyMethod: applyZodMethod,
  },
  { matches: /^((@hapi\/)?joi |yup |\S+ Joi\.)/, make: makeJoiShape, applyMethod: applyJoiMethod },
  { matches: /^(@sinclair\/)?typebox Type\./, make: makeTypeBoxShape },
  {
    matches: /^drizzle-(orm\/)?(zod|valibot) /,
    make: (call, read) => tableShape(call, read, refineColumn),
    applyMethod: applyZodMethod,
  },
];

function dialectOf({ origin, path }: Opaque): Dialect | undefined {
  return DIALECTS.find(({ matches }) => matches.test(`${origin} ${path}`));
}

const CHECKS = /^((safe)?[pP]arse|validate|isValid|cast|attempt|assert|Check|Parse|Decode)(Async|Sync)?$/;

/** Whether a call checks a value against a schema, and does not make one. */
export function isCheck({ name }: Opaque): boolean {
  return CHECKS.test(name);
}

/** Whether a value is made by a validator library, or derived from one that is. */
export function isSchemaValue(value: Value): value is Opaque {
  return (
    value instanceof Opaque && !!dialectOf(value) && value.calls().length > 0 && !value.calls().some(isCheck)
  );
}

const shapes = new WeakMap<Opaque | Closure, Shape | undefined>();

/** What a schema accepts, from the calls that made it. It gives nothing for a value that is none. */
export function readShape(given: Value): Shape | undefined {
  const value = likely(given);
  if (value instanceof ClassValue) return readShape(schemaHeldBy(value));
  if (!(value instanceof Opaque || value instanceof Closure)) return literalShape(value);
  if (!shapes.has(value)) {
    // A schema that holds itself takes anything there.
    shapes.set(value, undefined);
    shapes.set(value, value instanceof Opaque ? opaqueShape(value) : lazyShape(value));
  }
  return shapes.get(value);
}

const readInner: ReadShape = (value) => readShape(value) ?? ANYTHING;

/** The schema behind a class from `createZodDto()` and its kin. */
export function schemaHeldBy(type: Value): Value {
  if (type instanceof ClassValue) {
    return [dig(type, 'schema'), dig(type, 'zodSchema')].find(isSchemaValue) ?? schemaHeldBy(type.prototype);
  }
  return type instanceof Opaque && /^create\w*Dto$/.test(type.name) ? type.args[0] : undefined;
}

function opaqueShape(value: Opaque): Shape | undefined {
  const dialect = dialectOf(value);
  const { parent, name, args, call } = value;
  if (!dialect || !parent) return readShape(schemaHeldBy(value));
  if (!call) {
    const owner = readShape(parent);
    if (name === 'shape' || name === 'entries' || name === 'properties') return owner;
    return name === 'element' && owner ? { keywords: owner.keywords.items ?? {} } : owner?.fields?.get(name);
  }
  const receiver = parent.parent;
  const isMethod = receiver
    ?.calls()
    .some((each) => !/^(extend|defaults)$/.test(each.name) || each.parent?.parent?.call);
  if (!receiver || !(isMethod || receiver.origin === REFINED)) return dialect.make(value, readInner);
  // Of an object that is not known, the fields that are added later still are.
  return dialect.applyMethod?.(readShape(receiver) ?? ANYTHING, name, args, readInner);
}

/** As in `z.lazy(() => Task)`. */
function lazyShape(closure: Closure): Shape | undefined {
  const { node, scope } = closure;
  return node.parameters.length ? undefined : readShape(callValue(closure, [], { run: scope.run, node }));
}

/** Joi takes a plain object of schemas, a list of alternatives or a value. Others take JSON Schema. */
function literalShape(value: Value): Shape | undefined {
  if (isPrimitive(value))
    return value === undefined ? undefined : { keywords: enumKeywords([value]), isOptional: true };
  if (Array.isArray(value)) return value.every(isSchemaValue) ? unionShape(value.map(readInner)) : undefined;
  if (!(value instanceof ObjectValue)) return undefined;
  if (typeof dig(value, 'type') === 'string')
    return { keywords: toPlain(value, describeSchema) as JsonSchema };
  const holdsSchemas = (each: Value, depth: number): boolean =>
    isSchemaValue(each) ||
    (depth > 0 &&
      each instanceof ObjectValue &&
      each.keys().some((key) => holdsSchemas(dig(each, key), depth - 1)));
  const isReading = literals.has(value);
  if (isReading || !holdsSchemas(value, 3)) return undefined;
  literals.add(value);
  const shape = { ...objectShape(value, readInner), isOptional: true };
  literals.delete(value);
  return shape;
}

/** The plain objects that are being read, as one may hold itself. */
const literals = new WeakSet<ObjectValue>();

/** drizzle-zod hands a column's schema to a function, which adds checks to it. */
function refineColumn(column: Shape, refine: Value): Shape {
  if (!(refine instanceof Closure)) return column;
  const given = new Opaque(REFINED, 'column');
  shapes.set(given, column);
  return readShape(callValue(refine, [given], { run: refine.scope.run, node: refine.node })) ?? column;
}

/** A schema as JSON Schema, or nothing for a value that is none. */
export function describeSchema(value: Value): JsonSchema | undefined {
  // hono-openapi's `resolver(schema)`.
  const shape = readShape(value instanceof Opaque && value.name === 'resolver' ? value.args[0] : value);
  return shape && finishSchema(shape);
}

export function finishSchema(shape: Shape): JsonSchema {
  return toJsonSchema(toSchema(shape));
}
