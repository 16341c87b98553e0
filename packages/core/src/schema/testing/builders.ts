import { mapValues } from '../../records';
import { arktype, JOI, load, mini, OLD_JOI, Type, valibot as v, YUP, ZOD } from './libraries';

const { Value } = load('@sinclair/typebox/value');
const always = () => true;

/** Calls each method whose argument the plan gives. `true` stands for no argument. */
const chain = (schema, calls) =>
  Object.entries(calls).reduce((built, [method, given]) => {
    if (given === undefined || given === false) return built;
    return given === true ? built[method]() : built[method](given);
  }, schema);

/** The same, for libraries whose checks are functions. */
const checks = (library, calls) =>
  Object.entries(calls)
    .filter(([, given]) => given !== undefined && given !== false)
    .map(([name, given]) => (given === true ? library[name]() : library[name](given)));

const zod = (z) => ({
  string: ({ min, max, pattern }) => chain(z.string(), { min, max, regex: pattern }),
  number: ({ min, max, integer }) => chain(z.number(), { min, lt: max, int: integer }),
  boolean: () => z.boolean(),
  enum: ({ values }) => z.enum(values),
  array: ({ inner, min, max }) => chain(z.array(inner), { min, max }),
  record: ({ inner }) => z.record(z.string(), inner),
  nullable: ({ inner }) => z.nullable(inner),
  refined: ({ inner }) => inner.refine(always).transform((value) => value),
  tuple: ({ parts }) => z.tuple(parts),
  union: ({ parts }) => z.union(parts),
  both: ({ parts }) => z.intersection(...parts),
  object: ({ fields, strict }) => (strict ? z.strictObject(fields) : z.object(fields)),
  optional: (schema) => z.optional(schema),
  default: (schema) => schema.default(1),
  accepts: (schema, value) => schema.safeParse(value).success,
});

const zodMini = (z) => ({
  ...zod(z),
  string: ({ min, max, pattern }) =>
    z.string().check(...checks(z, { minLength: min, maxLength: max, regex: pattern })),
  number: ({ min, max, integer }) =>
    (integer ? z.int() : z.number()).check(...checks(z, { gte: min, lt: max })),
  array: ({ inner, min, max }) => z.array(inner).check(...checks(z, { minLength: min, maxLength: max })),
  refined: ({ inner }) => inner.check(z.refine(always)),
  default: (schema) => z._default(schema, 1),
});

const joi = (Joi) => ({
  string: ({ min, max, pattern }) => chain(Joi.string(), { min, max, pattern }),
  number: ({ min, max, integer }) => chain(Joi.number(), { min, less: max, integer }),
  boolean: () => Joi.boolean(),
  enum: ({ values }) => Joi.string().valid(...values),
  array: ({ inner, min, max }) => chain(Joi.array().items(inner), { min, max }),
  record: ({ inner }) => Joi.object().pattern(Joi.string(), inner),
  nullable: ({ inner }) => inner.allow(null),
  refined: ({ inner }) => inner.when('$absent', { is: Joi.exist(), otherwise: Joi.allow('') }),
  tuple: ({ parts }) => Joi.array().ordered(...parts),
  union: ({ parts }) => Joi.alternatives(...parts),
  both: ({ parts }) => Joi.alternatives(...parts).match('all'),
  object: ({ fields, strict }) => Joi.object(fields).unknown(!strict),
  required: (schema) => schema.required(),
  default: (schema) => schema.default(1),
  accepts: (schema, value) => !schema.validate(value, { convert: false }).error,
});

const oldJoi = (Joi) => ({
  ...joi(Joi),
  string: ({ min, max, pattern }) => chain(Joi.string(), { min, max, regex: pattern }),
  record: ({ inner }) => Joi.object().pattern(/^/, inner),
  // It has no intersection.
  both: ({ parts }) => parts[0],
});

const yup = (y) => ({
  string: ({ min, max, pattern }) => chain(y.string().strict(), { min, max, matches: pattern }),
  number: ({ min, max, integer }) => chain(y.number().strict(), { min, lessThan: max, integer }),
  boolean: () => y.boolean().strict(),
  enum: ({ values }) => y.mixed().oneOf(values),
  array: ({ inner, min, max }) => chain(y.array(inner).strict(), { min, max }),
  record: () => y.object(),
  nullable: ({ inner }) => inner.nullable(),
  refined: ({ inner }) => inner.test(always),
  tuple: ({ parts }) => y.tuple(parts).strict(),
  union: ({ parts }) => parts[0].when('$absent', (_values, schema) => schema.notRequired()),
  both: ({ parts }) => parts[0].shape(parts[1].fields),
  object: ({ fields, strict }) => chain(y.object(fields), { noUnknown: strict, strict }),
  required: (schema) => schema.required(),
  default: (schema) => schema.default(1),
  accepts: (schema, value) => schema.isValidSync(value),
});

// valibot and arktype take an array for an object, which no published schema should offer.
const isNoArray = (value) => !Array.isArray(value);
const noArray = (schema) => v.pipe(v.unknown(), v.check(isNoArray), schema);

const valibot = {
  string: ({ min, max, pattern }) =>
    v.pipe(v.string(), ...checks(v, { minLength: min, maxLength: max, regex: pattern })),
  number: ({ min, max, integer }) =>
    v.pipe(v.number(), ...checks(v, { minValue: min, ltValue: max, integer })),
  boolean: () => v.boolean(),
  enum: ({ values }) => v.picklist(values),
  array: ({ inner, min, max }) => v.pipe(v.array(inner), ...checks(v, { minLength: min, maxLength: max })),
  record: ({ inner }) => noArray(v.record(v.string(), inner)),
  nullable: ({ inner }) => v.nullable(inner),
  refined: ({ inner }) => v.pipe(inner, v.check(always)),
  tuple: ({ parts }) => v.tuple(parts),
  union: ({ parts }) => v.union(parts),
  both: ({ parts }) => v.intersect(parts),
  object: ({ fields, strict }) => noArray(strict ? v.strictObject(fields) : v.object(fields)),
  optional: (schema) => v.optional(schema),
  default: (schema) => v.optional(schema, 1),
  accepts: (schema, value) => v.is(schema, value),
};

const { type } = arktype;
const ark = {
  string: ({ min, max, pattern }) =>
    chain(type.string, { atLeastLength: min, atMostLength: max, matching: pattern?.source }),
  number: ({ min, max, integer }) =>
    chain(type(integer ? 'number.integer' : 'number'), { atLeast: min, atMost: max }),
  boolean: () => type.boolean,
  enum: ({ values }) => type.enumerated(...values),
  array: ({ inner, min, max }) => chain(inner.array(), { atLeastLength: min, atMostLength: max }),
  record: ({ inner }) => type({ '[string]': inner }).narrow(isNoArray),
  nullable: ({ inner }) => inner.or('null'),
  refined: ({ inner }) => inner.narrow(always),
  tuple: ({ parts }) => type(parts),
  union: ({ parts }) => parts[0].or(parts[1]),
  both: ({ parts }) => parts[0].merge(parts[1]).narrow(isNoArray),
  object: ({ fields, strict }) => type({ ...fields, ...(strict && { '+': 'reject' }) }).narrow(isNoArray),
  optional: (schema) => schema.optional(),
  // arktype refuses a union of overlapping objects that have defaults.
  default: (schema) => schema.optional(),
  accepts: (schema, value) => schema.allows(value),
};

const given = (options) => JSON.parse(JSON.stringify(options));
const typebox = {
  string: ({ min, max, pattern }) =>
    Type.String(given({ minLength: min, maxLength: max, pattern: pattern?.source })),
  number: ({ min, max, integer }) =>
    Type[integer ? 'Integer' : 'Number'](given({ minimum: min, exclusiveMaximum: max })),
  boolean: () => Type.Boolean(),
  enum: ({ values }) => Type.Union(values.map((value) => Type.Literal(value))),
  array: ({ inner, min, max }) => Type.Array(inner, given({ minItems: min, maxItems: max })),
  record: ({ inner }) => Type.Record(Type.String(), inner),
  nullable: ({ inner }) => Type.Union([inner, Type.Null()]),
  refined: ({ inner }) => Type.Intersect([inner, Type.Not(Type.String({ pattern: '^{|b' }))]),
  tuple: ({ parts }) => Type.Tuple(parts),
  union: ({ parts }) => Type.Union(parts),
  both: ({ parts }) => Type.Intersect(parts),
  object: ({ fields, strict }) => Type.Object(fields, { additionalProperties: !strict }),
  optional: (schema) => Type.Optional(schema),
  default: (schema) => Type.Optional({ ...schema, default: 1 }),
  accepts: (schema, value) => Value.Check(schema, value),
};

/** For each library, how it writes each kind of plan, and how it judges a value. */
export const BUILDERS = {
  ...mapValues(ZOD, zod),
  'zod/mini': zodMini(mini),
  ...mapValues(JOI, joi),
  'Joi 15': oldJoi(OLD_JOI),
  ...mapValues(YUP, yup),
  valibot,
  arktype: ark,
  TypeBox: typebox,
};

export function build(builder, plan) {
  const buildPart = (part) => build(builder, part);
  const buildField = ({ plan, presence }) => builder[presence]?.(buildPart(plan)) ?? buildPart(plan);
  return builder[plan.kind]({
    ...plan,
    inner: plan.inner && buildPart(plan.inner),
    parts: plan.parts?.map(buildPart),
    fields: plan.fields && mapValues(plan.fields, buildField),
  });
}
