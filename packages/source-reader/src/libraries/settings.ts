import { join } from 'node:path';
import { callValue } from '../evaluation/calls';
import type { Evaluation, Library } from '../evaluation/evaluation';
import { dig, entriesOf, getMember } from '../evaluation/members';
import {
  choice,
  flatten,
  Getter,
  isNullish,
  isPrimitive,
  likely,
  ObjectValue,
  Opaque,
  textOf,
  UNKNOWN,
  type Call,
  type Value,
} from '../evaluation/values';

/**
 * The packages through which an app reads its settings, a path prefix among them. A setting is taken to have the
 * value of its variable, or else its default.
 */
export function settingsLibrary(): Library {
  const nestSources: Value[] = [];
  return (result, call) => {
    const { origin, name, args } = result;
    const isGet = /^get(OrThrow)?$/.test(name);
    if (origin === '@nestjs/config') {
      if (name === 'forRoot') nestSources.push(...args);
      return isGet ? nestSetting(nestSources, args, call) : undefined;
    }
    if (origin === 'config' && isGet) return settingAt(defaultsFile(call.run), args[0]);
    if (origin === 'convict' && isGet) {
      const setting = settingAt(result.calls()[0]?.args[0], args[0]);
      const variable = textOf(dig(setting, 'env'));
      return choice((variable && dig(call.run.env, variable)) ?? dig(setting, 'default') ?? UNKNOWN);
    }
    return checkedVariables(result, call.run);
  };
}

function settingAt(settings: Value, path: Value): Value {
  return choice(dig(settings, ...(textOf(path)?.split('.') ?? [''])) ?? UNKNOWN, UNKNOWN);
}

function defaultsFile({ modules }: Evaluation): Value {
  const found = modules.resolver.resolve('./config/default', join(modules.projectFolder, 'package.json'));
  const exports = typeof found === 'string' ? UNKNOWN : modules.load(found.file);
  return dig(exports, 'default') ?? exports;
}

function nestSetting(sources: readonly Value[], [path, fallback]: Value[], call: Call): Value {
  const keys = textOf(path)?.split('.');
  if (!keys) return UNKNOWN;
  const loaded = sources
    .flatMap((options) => flatten(dig(options, 'load') ?? []))
    .map((load) => {
      if (!(load instanceof Opaque)) return dig(callValue(load, [], call), ...keys);
      const [token, factory] = load.args;
      return token === keys[0] ? dig(callValue(factory, [], call), ...keys.slice(1)) : undefined;
    });
  const defaults = sources.map((options) =>
    defaultOf(dig(shapeOf(dig(options, 'validationSchema')), ...keys)),
  );
  const given = fallback instanceof ObjectValue ? undefined : fallback;
  return choice(
    [dig(call.run.env, keys.join('.')), ...loaded, ...defaults, given].find((each) => !isNullish(each)),
  );
}

/** As in `schema.parse(process.env)`, `cleanEnv(process.env, { … })` or `createEnv({ server: { … } })`. */
function checkedVariables(result: Opaque, { env }: Evaluation): Value {
  const { name, args } = result;
  const isEnv = (value: Value): boolean => value instanceof ObjectValue && value.fallback === env.fallback;
  if (name !== 'createEnv' && !args.some(isEnv)) return undefined;
  const shape =
    name === 'createEnv'
      ? dig(args[0], 'server')
      : [result.parent, ...args.filter((each) => !isEnv(each))].map(shapeOf).find(Boolean);
  if (!shape) return undefined;

  const variables = Object.assign(new ObjectValue(), { prototype: UNKNOWN });
  for (const [key, rule] of entriesOf(shape)) {
    variables.properties.set(
      key,
      new Getter(() => choice(asDefault(likely(getMember(env, key)), defaultOf(rule)))),
    );
  }
  if (name === 'safeParse') return new ObjectValue({ success: true, data: variables, output: variables });
  return name === 'validate' ? new ObjectValue({ value: variables }) : variables;
}

function shapeOf(schema: Value): Value {
  const given = schema instanceof Opaque ? schema.calls().map(({ args }) => args[0]) : [schema];
  return given.find((each) => each instanceof ObjectValue);
}

function defaultOf(rule: Value): Value {
  const calls = rule instanceof Opaque ? rule.calls() : [];
  const stated = calls.map(({ name, args }) => {
    if (name === 'default') return args[0];
    return name === 'optional'
      ? args[1]
      : args[0] instanceof ObjectValue
        ? dig(args[0], 'default')
        : undefined;
  });
  const value = stated.findLast((each) => each !== undefined);
  // What the app's own function makes of it is not known.
  return calls.some(({ name }) => name === 'transform') && value !== '' && !textOf(value)?.startsWith('/')
    ? UNKNOWN
    : value;
}

/** A variable's text, read as the kind of value that its default is. */
function asDefault(text: Value, fallback: Value): Value {
  if (typeof text !== 'string' || !isPrimitive(fallback)) return text ?? fallback;
  if (typeof fallback === 'boolean') return /^(true|1|yes|on)$/i.test(text);
  return typeof fallback === 'number' ? Number(text) : text;
}
