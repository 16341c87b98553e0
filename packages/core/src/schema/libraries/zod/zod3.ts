import { mapValues } from '../../../records';
import type { JsonSchema } from '../../json-schema';
import { size } from '../../json/constraints';
import { intersectionOf, pipeOf } from '../../json/intersection-of';
import { BIGINT, DATE, enumOf, instanceOf, NEVER, objectOf, recordOf, tupleOf } from '../../json/shapes';
import { orNull, unionOf } from '../../json/union-of';
import type { Library } from '../library';
import { steadyValue, withDefault, withMetadata } from '../metadata';
import { castsToBoolean, truthyIf } from '../truthiness';
import { Walk } from '../walk';
import { classCheckedByZod3 } from './probe-instanceof';
import { validateZod, type ZodParser } from './validate-zod';
import { withOpenapi } from './with-openapi';
import { zod3Constraint } from './zod3-constraint';
import type { Zod3Def, Zod3Schema } from './zod3-internals';
import { mayBeUndefined } from './zod3-presence';

/** zod-to-json-schema would import a zod of its own as a peer, and closes objects that zod leaves open. */
export const zod3: Library<Zod3Schema & ZodParser> = {
  recognises: (peek) =>
    typeof peek('_def', 'typeName') === 'string' && typeof peek('safeParseAsync') === 'function',
  describe: (schema, side) => Walk.over<Zod3Schema>(schema, side, describe),
  validate: validateZod,
};

const LEAVES: Record<string, JsonSchema> = {
  ZodString: { type: 'string' },
  ZodNumber: { type: 'number' },
  ZodBoolean: { type: 'boolean' },
  ZodNull: { type: 'null' },
  ZodDate: DATE,
  ZodNever: NEVER,
  ZodUndefined: NEVER,
  ZodVoid: NEVER,
};

function describe({ _def: def }: Zod3Schema, walk: Walk<Zod3Schema>): JsonSchema {
  const base = LEAVES[def.typeName] ?? shapeOf(def, walk);
  const casts = def.typeName === 'ZodBoolean' ? def.coerce : isBooleanEffect(def);
  const checked = intersectionOf([
    base,
    truthyIf(casts, walk.side),
    ...(def.checks ?? []).map((check) => zod3Constraint(check, base)),
    size(base, 'min', def.minLength?.value),
    size(base, 'max', def.maxLength?.value),
    size(base, 'exact', def.exactLength?.value),
  ]);
  const described = withMetadata(checked, { description: def.description });
  return withOpenapi(described, def.openapi?.metadata ?? def.zodOpenApi?.openapi);
}

function isBooleanEffect(def: Zod3Def): boolean {
  if (def.typeName === 'ZodEffects') return castsToBoolean(def.effect.transform);
  if (def.typeName !== 'ZodPipeline' || def.in._def.typeName !== 'ZodString') return false;
  return def.out._def.typeName === 'ZodBoolean' && def.out._def.coerce === true;
}

function shapeOf(def: Zod3Def, walk: Walk<Zod3Schema>): JsonSchema {
  const { side, visit } = walk;
  switch (def.typeName) {
    case 'ZodBigInt':
      return BIGINT[side];
    case 'ZodLiteral':
      return enumOf([def.value]);
    case 'ZodEnum':
      return enumOf(Object.values(def.values));
    case 'ZodNativeEnum':
      // A numeric enum also maps each number back to its name.
      return enumOf(
        Object.values(def.values).filter((value) => typeof def.values[String(value)] !== 'number'),
      );
    case 'ZodArray':
      return { type: 'array', items: visit(def.type) };
    case 'ZodTuple':
      return tupleOf(
        def.items.map((item) => ({ schema: visit(item), required: true })),
        def.rest ? visit(def.rest) : NEVER,
      );
    case 'ZodObject':
      return objectOf(
        mapValues(def.shape(), (value) => ({ schema: visit(value), required: !mayBeUndefined(value, side) })),
        def.unknownKeys === 'strict' || def.catchall._def.typeName !== 'ZodNever' ? visit(def.catchall) : {},
      );
    case 'ZodRecord':
      return recordOf(visit(def.keyType), visit(def.valueType));
    case 'ZodUnion':
    case 'ZodDiscriminatedUnion':
      return unionOf([...def.options.values()].map(visit));
    case 'ZodIntersection':
      return intersectionOf([visit(def.left), visit(def.right)]);
    case 'ZodNullable':
      return orNull(visit(def.innerType));
    case 'ZodOptional':
    case 'ZodReadonly':
      return visit(def.innerType);
    case 'ZodBranded':
    case 'ZodPromise':
      return visit(def.type);
    case 'ZodDefault':
      return withDefault(visit(def.innerType), steadyValue(def.defaultValue));
    case 'ZodCatch':
      return withDefault(visit(def.innerType), steadyValue(def.catchValue));
    case 'ZodLazy':
      return walk.visitLazy(def.getter);
    case 'ZodEffects':
      if (side === 'output' && def.effect.type === 'transform') return {};
      return { ...visit(def.schema), ...instanceOf(classCheckedByZod3(def)) };
    case 'ZodPipeline':
      if (side === 'output') return visit(def.out);
      return pipeOf(visit(def.in), visit(def.out), def.in._def.typeName in LEAVES);
    default:
      return {};
  }
}
