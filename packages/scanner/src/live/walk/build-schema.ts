// A schema that is written or adapted inside a function is in no closure. It is built again here, by the
// validator library's own builders and from plain data only, so none of the app's functions can run.
import { types } from 'node:util';
import { isSchema } from '@x/core';
import { descriptorOf, isObject } from '../peek';
import { loseSight } from './enter';
import { entriesOf, itemsOf } from './members';
import type { Trace } from './trace';
import { live, liveValue, UNKNOWN, type Call, type Value } from './value';

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

const BUILDERS = words(`
  compile object strictObject looseObject array tuple record string number integer int boolean bool date bigint any
  unknown mixed null literal enum nativeEnum picklist union discriminatedUnion intersection alternatives try or and
  keys append concat extend merge shape pick omit partial deepPartial strict strip passthrough loose catchall
  noUnknown items of pipe required optional nullable nullish notRequired defined forbidden default prefault catch
  allow valid invalid oneOf empty min max length gt gte lt lte greater less moreThan lessThan positive negative
  nonnegative nonpositive nonempty multipleOf finite precision minLength maxLength minValue maxValue email url uri
  uuid guid cuid cuid2 ulid hex alphanum token iso isoDate datetime regex pattern matches startsWith endsWith
  includes trim lowercase uppercase toLowerCase toUpperCase unique single prefs preferences options describe
  description label readonly xor oxor nand with without when stringbool`);

/** These narrow a schema by the app's own code, or change nothing about what it accepts. */
const NO_CHANGE = words(`
  refine superRefine check custom test external transform overwrite error message messages typeError meta openapi brand`);

const LIBRARY_MARKS = ['isSchema', 'isJoi', 'ZodType', 'ObjectSchema', 'safeParse'];
const MAX_NESTING = 8;
const NOT_PLAIN = Symbol('not plain');

/** Whether a value is what zod, Joi, yup or valibot exports. */
function isLibrary(value: unknown): boolean {
  const hasKey = (key: string): boolean => typeof descriptorOf(value, key) === 'object';
  return hasKey('object') && hasKey('string') && LIBRARY_MARKS.some(hasKey);
}

/** A property such as `schema.shape` or `z.coerce`, which libraries keep behind getters of their own. */
export function libraryMember({ value }: Extract<Value, { kind: 'live' }>, key: string): Value | undefined {
  if (!isObject(value)) return undefined;
  if (isSchema(value)) {
    if (key === '~standard') return live(value);
    if (key === 'shape' || key === 'element') return live(Reflect.get(value, key));
  }
  const isGroup = (key === 'coerce' || key === 'iso') && isLibrary(value);
  return isGroup ? { kind: 'live', value: Reflect.get(value, key), ofLibrary: true } : undefined;
}

/** The schema that a call of a library's builder makes, or nothing for any other call. */
export function buildSchema({ self, name = '', args }: Call, trace: Trace): Value | undefined {
  if (self?.kind !== 'live' || !isObject(self.value)) return undefined;
  const owner = self.value;
  if (name === 'compile' && descriptorOf(owner, 'RULES')) return args[0];
  if (NO_CHANGE.has(name) && isSchema(owner)) {
    trace.when(false, () => loseSight(args, trace));
    return self;
  }
  if (!BUILDERS.has(name) || !(self.ofLibrary || isSchema(owner) || isLibrary(owner))) return undefined;

  const given = args.map((each) => plain(each, trace, MAX_NESTING));
  // What follows the first argument is mostly a message.
  if (given.length === 2 && given[1] === NOT_PLAIN && /^(min|max|length|regex|matches)$/.test(name))
    given.pop();
  const isComputedDefault = name === 'default' && given.includes(NOT_PLAIN);
  if (given.includes(NOT_PLAIN)) loseSight(args, trace);
  if (given.includes(NOT_PLAIN) && !isComputedDefault) return UNKNOWN;
  try {
    const builder = Reflect.get(owner, isComputedDefault ? 'optional' : name) as () => unknown;
    return live(Reflect.apply(builder, owner, isComputedDefault ? [] : given));
  } catch {
    return UNKNOWN;
  }
}

/** A value as plain data and schemas, or nothing where it holds anything else. */
export function plainData(value: Value, trace: Trace): unknown {
  const data = plain(value, trace, MAX_NESTING);
  return data === NOT_PLAIN ? undefined : data;
}

function plain(value: Value, trace: Trace, depth: number): unknown {
  const real = liveValue(value);
  if (value.kind === 'live' && (!isObject(real) || isSchema(real) || types.isRegExp(real))) return real;
  const entries =
    depth && typeof real !== 'function' && !types.isDate(real) ? entriesOf(value, trace) : undefined;
  const copies = entries?.map(([key, each]) => [key, plain(each, trace, depth - 1)] as const);
  if (!copies || copies.some(([, copy]) => copy === NOT_PLAIN)) return NOT_PLAIN;
  return itemsOf(value, trace) ? copies.map(([, copy]) => copy) : Object.fromEntries(copies);
}
