import { isSchema } from '@x/core';
import { classToJsonSchema } from '../../classes/class-to-json-schema';
import type { ClassSchemaOptions } from '../../classes/decorated-class';
import { peek } from '../peek';
import { describeSchema, isJsonSchema } from '../schemas/describe-schema';
import { buildSchema, plainData } from './build-schema';
import { loseSight } from './enter';
import { memberOf } from './members';
import { recordCheck } from './record-check';
import type { Trace } from './trace';
import { contentsOf, fields, isNullish, liveValue, NOTHING, UNKNOWN, type Call, type Value } from './value';

const JUDGES =
  /^((safe)?(parse|decode)|validate|isValid|spa|cast|assert|attempt|allows|check|is)(Async|Sync|OrReject)?$/i;
/** Only a schema has methods of these names. */
const SURELY_JUDGES = /^(safeParse|safeParseAsync|parseAsync|validateAsync)$/;
const FILLS_CLASS = /^(plainTo(Instance|Class)|transformAndValidate(Sync)?)$/;
const CLASS_OPTIONS = [
  'groups',
  'whitelist',
  'skipMissingProperties',
  'skipUndefinedProperties',
  'skipNullProperties',
];
const JOI_PREFERENCES = ['allowUnknown', 'stripUnknown', 'presence'];

/** Notes a call such as `schema.parse(data)` or `compiled(data)`, and gives its result. Nothing for other calls. */
export function checkByMethod(call: Call, trace: Trace): Value | undefined {
  const { callee, self = UNKNOWN, name = '', args } = call;
  const [data = NOTHING, options] = args;
  const called = liveValue(callee);
  if (JUDGES.test(name) && isSchema(liveValue(self))) {
    recordCheck(describeSchema(liveValue(withPreferences(self, options, trace))), data, trace);
  } else if (name === 'validate' && options && peek(liveValue(self), 'isJoi')) {
    // Before Joi 16: `Joi.validate(data, rules, preferences)`, where the rules may be a plain object.
    const schema = buildSchema({ callee, self, name: 'compile', args: [options] }, trace) ?? UNKNOWN;
    recordCheck(describeSchema(liveValue(withPreferences(schema, args[2], trace))), data, trace);
    loseSight(args.slice(3), trace);
  } else if (isSchema(called) || isJsonSchema(called)) {
    recordCheck(describeSchema(called), data, trace);
  } else if (typeof called === 'function' && isJsonSchema(peek(called, 'schema'))) {
    // Ajv keeps the schema on the function that it compiles.
    recordCheck(describeSchema(peek(called, 'schema')), data, trace);
  } else if (SURELY_JUDGES.test(name) && self.kind === 'unknown') {
    recordCheck(undefined, data, trace);
  } else if (!(JUDGES.test(name) && isNullish(self))) {
    return checkClass(call, trace);
  }
  return UNKNOWN;
}

/** Notes a call such as `v.parse(schema, data)`, `Joi.attempt(data, schema)` or `ajv.validate(schema, data)`. */
export function checkByFunction(call: Call, trace: Trace): boolean {
  if (!namesOf(call).some((name) => JUDGES.test(name))) return false;
  const [first = NOTHING, second = NOTHING] = call.args;
  for (const [candidate, data] of [
    [first, second],
    [second, first],
  ] as const) {
    const schema = candidate.kind === 'fields' ? plainData(candidate, trace) : liveValue(candidate);
    if (!isSchema(schema) && !isJsonSchema(schema)) continue;
    recordCheck(describeSchema(schema), data, trace);
    return true;
  }
  return false;
}

/** class-validator takes two steps: `validate(plainToInstance(Dto, data))`. */
function checkClass(call: Call, trace: Trace): Value | undefined {
  const [first = NOTHING, second = NOTHING, options] = call.args;
  const names = namesOf(call);
  if (names.some((name) => FILLS_CLASS.test(name)) && typeof liveValue(first) === 'function') {
    const instance: Value = { kind: 'instance', type: liveValue(first), data: second };
    const validates = names.some((name) => name.includes('Validate'));
    const settings = memberOf(options ?? NOTHING, 'validator', trace);
    return validates
      ? checkClass({ ...call, callee: UNKNOWN, name: 'validate', args: [instance, settings] }, trace)
      : instance;
  }
  if (first.kind !== 'instance' || !contentsOf([first]).some(({ kind }) => kind === 'part')) return undefined;
  if (!names.some((name) => JUDGES.test(name))) return undefined;
  const given = CLASS_OPTIONS.map((key) => [key, plainData(memberOf(second, key, trace), trace)] as const);
  const schema = classToJsonSchema(first.type, {
    ...(Object.fromEntries(given) as ClassSchemaOptions),
    asText: first.data.kind === 'part' && first.data.in !== 'body',
  });
  if (!schema.properties) return undefined;
  recordCheck(schema, first.data, trace);
  return loseSight([first], trace);
}

function namesOf({ callee, name }: Call): string[] {
  return [name, peek(liveValue(callee), 'name')].filter((each) => typeof each === 'string');
}

/** Joi's options can change what a schema accepts. */
function withPreferences(schema: Value, options: Value | undefined, trace: Trace): Value {
  const name = peek(liveValue(schema), 'isJoi') ? 'options' : 'prefs';
  if (!options || !peek(liveValue(schema), name)) return schema;
  const given = JOI_PREFERENCES.map((key) => [key, memberOf(options, key, trace)] as const).filter(
    ([, value]) => value.kind === 'live' && !isNullish(value),
  );
  const call = { callee: UNKNOWN, self: schema, name, args: [fields(given)] };
  return (given.length && buildSchema(call, trace)) || schema;
}
