import { fileURLToPath } from 'node:url';
import { callValue } from './calls';
import type { Evaluation } from './evaluation';
import {
  copyProperties,
  createObject,
  dig,
  entriesOf,
  fromPlain,
  getMember,
  setMember,
  toPlain,
} from './members';
import { hasKey } from './operators';
import { keysOf } from './statements';
import {
  choice,
  Closure,
  Collection,
  derive,
  Getter,
  isPrimitive,
  itemsOf,
  likely,
  Native,
  natives,
  ObjectValue,
  Opaque,
  textOf,
  truthOf,
  UNKNOWN,
  type Behaviour,
  type Value,
} from './values';

/** The origin of what JavaScript and Node have, but is not modelled. */
export const GLOBAL = '#global';

/** The globals that start-up code builds its routes with. Any other is opaque. */
export function createGlobals(
  run: Evaluation,
  env: Readonly<Record<string, string | undefined>>,
): ObjectValue {
  const outside = new Opaque(GLOBAL);
  const globals = Object.assign(new ObjectValue({ undefined }), { prototype: outside });
  const define = (name: string, members: Record<string, Value>, behaviour?: Behaviour): void => {
    const object = behaviour ? new Native(behaviour) : new ObjectValue();
    for (const [key, value] of Object.entries({ name, ...members })) object.properties.set(key, value);
    object.prototype = getMember(outside, name);
    globals.properties.set(name, object);
  };
  run.env.fallback = (name) => choice(Object.hasOwn(env, name) ? env[name] : undefined);
  globals.properties.set('global', globals).set('globalThis', globals);

  const cwd = new Native(() => run.modules.projectFolder);
  const soon = new Native(([callback, ...args], call) => callValue(callback, args, call));
  define('process', { env: run.env, cwd, nextTick: soon, argv: [choice('node'), choice(run.entry)] });
  define('Bun', { env: run.env });
  define(
    'Object',
    { ...natives(OBJECT), prototype: new ObjectValue({ hasOwnProperty }) },
    ([value]) => value,
  );
  define('Array', natives(ARRAY), () => [UNKNOWN]);
  define('Promise', natives(PROMISE), resolvePromise);
  define('JSON', natives({ parse: ([text]) => parseJson(text) }));
  define(
    'Reflect',
    natives({ ...reflectMetadata(), get: ([owner, key]) => getMember(owner, textOf(key) ?? '') }),
  );
  define('String', {}, converting(String));
  define('Number', {}, converting(Number));
  define(
    'parseInt',
    {},
    converting((text) => parseInt(String(text))),
  );
  define('Boolean', {}, ([value]) => truthOf(value) ?? derive([value], Boolean));
  define(
    'Symbol',
    natives({ for: ([name]) => `Symbol(${textOf(name)})` }),
    ([name], { node }) => `Symbol(${textOf(name) ?? node.pos})`,
  );
  define('RegExp', {}, (args) => derive(args, createRegExp));
  define('URL', {}, (args) => derive(args, createUrl));
  define('structuredClone', {}, ([value]) => value);
  for (const name of ['Map', 'WeakMap', 'Set']) define(name, {}, createCollection(name === 'Set'));
  globals.properties.set('setImmediate', soon);
  return globals;
}

function converting(convert: (value: unknown) => Value): Behaviour {
  return ([value]) => derive([value], (known) => (isPrimitive(known) ? convert(known) : UNKNOWN));
}

const hasOwnProperty = new Native(([key], { self }) => derive([key, self], hasKey));

function listEntries(value: Value): Value[] {
  return keysOf(value).map((key) => (typeof key === 'string' ? [key, getMember(value, key)] : UNKNOWN));
}

const OBJECT: Record<string, Behaviour> = {
  keys: ([value]) => keysOf(value),
  getOwnPropertyNames: ([value]) => keysOf(value),
  entries: ([value], { run }) => {
    run.step(keysOf(value).length);
    return listEntries(value);
  },
  values: ([value]) => listEntries(value).map((entry) => getMember(entry, '1')),
  fromEntries([entries], { run }) {
    const object = createObject(run);
    for (const entry of itemsOf(entries)) {
      const key = dig(entry, '0');
      if (isPrimitive(key)) object.properties.set(String(key), getMember(entry, '1'));
      else object.prototype = UNKNOWN;
    }
    return object;
  },
  assign([target, ...sources], { run }) {
    const object = likely(target);
    for (const source of sources) {
      if (object instanceof ObjectValue && !object.fallback) copyProperties(object, source, run);
      else for (const [key, value] of entriesOf(source)) setMember(object, key, value, run);
    }
    return target;
  },
  defineProperty([target, name, descriptor], call) {
    const [key, getter] = [textOf(name), dig(descriptor, 'get')];
    const held = getter
      ? new Getter((self) => callValue(getter, [], { ...call, self }))
      : dig(descriptor, 'value');
    if (target instanceof ObjectValue && key !== undefined) target.properties.set(key, held);
    return target;
  },
  create: ([prototype], { run }) => Object.assign(createObject(run), { prototype: prototype ?? undefined }),
  getPrototypeOf: ([value]) => (value instanceof ObjectValue ? (value.prototype ?? null) : UNKNOWN),
  hasOwn: ([owner, key]) => derive([key, owner], hasKey),
  freeze: ([value]) => value,
  seal: ([value]) => value,
};

const ARRAY: Record<string, Behaviour> = {
  isArray: ([value]) => (value instanceof Opaque && value.isObject ? false : derive([value], Array.isArray)),
  from: ([value, map], call) =>
    map ? callValue(getMember(itemsOf(value), 'map'), [map], call) : [...itemsOf(value)],
};

const PROMISE: Record<string, Behaviour> = { resolve: ([value]) => value, all: ([values]) => values };

const resolvePromise: Behaviour = ([executor], call) => {
  let result: Value = UNKNOWN;
  const resolve = new Native(([value]) => void (result = value));
  callValue(executor, [resolve, new Native(() => undefined)], { ...call, isNew: false });
  return result;
};

export function parseJson(text: Value): Value {
  try {
    return fromPlain(JSON.parse(textOf(text) ?? ''));
  } catch {
    return UNKNOWN;
  }
}

function createRegExp(source?: Value, flags?: Value): Value {
  try {
    return typeof source === 'string' || source instanceof RegExp
      ? new RegExp(source, textOf(flags))
      : UNKNOWN;
  } catch {
    return UNKNOWN;
  }
}

function createUrl(address?: Value, base?: Value): Value {
  const [text, from] = [textOf(address), textOf(base)];
  if (text === undefined || !URL.canParse(text, from)) return UNKNOWN;
  const { href, pathname, origin } = new URL(text, from);
  return Object.assign(new ObjectValue({ href, pathname, origin }), { prototype: UNKNOWN });
}

/** The path that a text or a URL names. */
export function filePathOf(value: Value): string | undefined {
  const text = textOf(value) ?? textOf(dig(value, 'href'));
  return text?.startsWith('file:///') ? fileURLToPath(text) : text;
}

function createCollection(isSet: boolean): Behaviour {
  return ([items], { run }) => {
    const collection = Object.assign(new Collection(isSet), { madeUnder: run.condition });
    for (const item of itemsOf(items)) {
      run.step();
      collection.entries.set(isSet ? item : dig(item, '0'), isSet ? item : getMember(item, '1'));
    }
    return collection;
  };
}

/** What `reflect-metadata` adds, on which home-made route decorators build. */
function reflectMetadata(): Record<string, Behaviour> {
  const stores = new WeakMap<ObjectValue, Map<string, Value>>();
  const slot = (key: Value, property: Value): string => JSON.stringify([toPlain(key), toPlain(property)]);
  const getOwn: Behaviour = ([key, target, property]) =>
    target instanceof ObjectValue ? stores.get(target)?.get(slot(key, property)) : UNKNOWN;
  const get: Behaviour = ([key, target, property], call) => {
    const parent =
      target instanceof ObjectValue && !(target instanceof Closure) ? target.prototype : undefined;
    return (
      getOwn([key, target, property], call) ??
      (parent instanceof ObjectValue ? get([key, parent, property], call) : undefined)
    );
  };
  return {
    defineMetadata([key, value, target, property]) {
      if (!(target instanceof ObjectValue)) return undefined;
      stores.set(target, (stores.get(target) ?? new Map<string, Value>()).set(slot(key, property), value));
      return undefined;
    },
    getMetadata: get,
    getOwnMetadata: getOwn,
    hasMetadata: (args, call) => derive([get(args, call)], (found) => found !== undefined),
  };
}
