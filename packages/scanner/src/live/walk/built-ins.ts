import { types } from 'node:util';
import type { AppFunction } from '../../adapter';
import { sourceOf } from '../parse-function';
import { callArrayMethod } from './array-methods';
import { enterInline, loseSight } from './enter';
import { invoke } from './invoke';
import { entriesOf, itemsOf, memberOf, setMember, spreadInto } from './members';
import { has } from './operators';
import type { Trace } from './trace';
import {
  fields,
  isNullish,
  keyOf,
  list,
  live,
  liveValue,
  NOTHING,
  truthOf,
  UNKNOWN,
  type Call,
  type Value,
} from './value';

type BuiltIn = (args: Value[], trace: Trace) => Value | undefined;

const same: BuiltIn = ([value]) => value;
const converted: BuiltIn = ([value]) => (value?.kind === 'part' ? value : undefined);
const hasOwn: BuiltIn = ([owner = NOTHING, key], trace) => has(owner, keyOf(key), trace);
const listed =
  (pick: (key: Value, value: Value) => Value): BuiltIn =>
  ([owner = NOTHING], trace) => {
    const entries = entriesOf(owner, trace);
    return entries && list(entries.map(([key, value]) => pick(live(key), value)));
  };

const assign: BuiltIn = ([target = NOTHING, ...sources], trace) => {
  const object = target.kind === 'instance' ? target.data : target;
  if (object.kind !== 'fields') loseSight(sources, trace);
  else for (const source of sources) spreadInto(object, source, trace);
  return target;
};

const GLOBALS = new Map<string, BuiltIn>(
  Object.entries({
    'Object.keys': listed((key) => key),
    'Object.values': listed((_key, value) => value),
    'Object.entries': listed((key, value) => list([key, value])),
    'Object.assign': assign,
    'Object.hasOwn': hasOwn,
    'Object.prototype.hasOwnProperty.call': hasOwn,
    'Object.freeze': same,
    'Object.fromEntries': ([pairs = NOTHING], trace) => {
      const object = fields();
      const items = itemsOf(pairs, trace);
      for (const pair of items ?? [])
        setMember(object, keyOf(memberOf(pair, '0', trace)), memberOf(pair, '1', trace), trace);
      return items && object;
    },
    'Object.defineProperty': ([target, ...rest], trace) =>
      target?.kind === 'request' ? loseSight(rest, trace) : undefined,
    'Array.isArray': ([value = NOTHING], trace) =>
      value.kind === 'live' || value.kind === 'list' ? live(Boolean(itemsOf(value, trace))) : UNKNOWN,
    'Promise.resolve': same,
    'Promise.all': same,
    'Reflect.apply': ([callee = NOTHING, self, args = NOTHING], trace) => apply(callee, self, args, trace),
    Boolean: ([value = NOTHING]) => (truthOf(value) === undefined ? UNKNOWN : live(truthOf(value))),
    structuredClone: converted,
    Number: converted,
    String: converted,
    parseInt: converted,
    parseFloat: converted,
  } satisfies Record<string, BuiltIn>),
);

/** What compilers write for `{ ...a, b }`. */
const SPREAD_HELPER = /^_*(object_?spread(_?props)?\d?|spread(Values|Props)|assign|extends)$/i;
/** Minified, esbuild's is told by its first line. */
const SPREAD_SOURCE = /^\([\w$]+,[\w$]+\)=>\{for\(var [\w$]+ in [\w$]+\|\|\([\w$]+=\{\}\)\)/;

/** The result of a call that the language, a compiler or lodash defines, or nothing for any other call. */
export function callBuiltIn(call: Call, trace: Trace): Value | undefined {
  const { callee, self, name = '', args } = call;
  const [first = NOTHING, second = NOTHING] = args;
  if (callee.kind === 'global') return GLOBALS.get(callee.path)?.(args, trace);
  if (first.kind === 'fields' && isSpreadHelper(call)) return assign(args, trace);
  if (name === 'pick' && args.length > 1) return pick(args, trace);
  if (name === 'matchedData' && first.kind === 'request') return { kind: 'matched' };
  if (name === 'set' && first.kind === 'request' && args.length === 3) return loseSight(args.slice(1), trace);
  const compiled = runCompiledAsync(call, trace);
  if (compiled || !self) return compiled;

  if (self.kind === 'inline' || typeof liveValue(self) === 'function') {
    if (name === 'call') return invoke({ callee: self, self: first, args: args.slice(1) }, trace);
    if (name === 'apply') return apply(self, first, second, trace);
    if (name === 'bind' && args.length === 1 && self.kind === 'inline') return self;
  }
  if (name === 'then' && !isNullish(first)) {
    const result = invoke({ callee: first, args: [self] }, trace);
    trace.when(undefined, () => loseSight([second], trace));
    return result;
  }
  if (name === 'catch' || name === 'finally') {
    trace.when(undefined, () => loseSight(args, trace));
    return self;
  }
  if (name === 'hasOwnProperty') return has(self, keyOf(first), trace);
  if (name === 'get' && self.kind === 'live' && types.isMap(self.value) && first.kind === 'live') {
    return live(Map.prototype.get.call(self.value, first.value));
  }
  return callArrayMethod(call, trace);
}

function isSpreadHelper({ callee, name = '' }: Call): boolean {
  const fn = liveValue(callee);
  return (
    SPREAD_HELPER.test(name) || (typeof fn === 'function' && SPREAD_SOURCE.test(sourceOf(fn as AppFunction)))
  );
}

function apply(callee: Value, self: Value | undefined, args: Value, trace: Trace): Value {
  const items = isNullish(args) ? [] : itemsOf(args, trace);
  return invoke({ callee, self, args: items ?? [loseSight([args], trace)] }, trace);
}

function pick([owner = NOTHING, ...given]: Value[], trace: Trace): Value | undefined {
  const keys = given.flatMap((each) => itemsOf(each, trace) ?? [each]).map(keyOf);
  if (!keys.every((key) => key !== undefined)) return undefined;
  const entries = keys.map((key) => [key, memberOf(owner, key, trace)] as const);
  return fields(entries.filter(([, value]) => !isNullish(value)));
}

/** Older targets get a generator for an async function, and a helper that drives it. */
function runCompiledAsync({ callee, args }: Call, trace: Trace): Value | undefined {
  const body = args.at(-1);
  if (body?.kind !== 'inline' || !body.node.generator || callee.kind === 'inline') return undefined;
  // Babel and swc: `helper(body)(…)`. tsc and esbuild: `helper(this, arguments, …, body)`.
  const [self, given = NOTHING] = args;
  return args.length === 1 ? body : enterInline(body, { self, args: itemsOf(given, trace) ?? [] });
}
