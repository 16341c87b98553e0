import { callValue } from '../evaluation/calls';
import type { Evaluation, Library } from '../evaluation/evaluation';
import { copyProperties, createObject, dig, entriesOf, getMember } from '../evaluation/members';
import {
  flatten,
  likely,
  ObjectValue,
  textOf,
  UNKNOWN,
  type Behaviour,
  type Value,
} from '../evaluation/values';

const MAX_MERGE_DEPTH = 6;

function merge(target: ObjectValue, sources: readonly Value[], run: Evaluation, depth = 0): ObjectValue {
  for (const source of sources) {
    const before = new Map(entriesOf(target));
    copyProperties(target, source, run);
    for (const [key, value] of entriesOf(source)) {
      const both = [before.get(key), value];
      const areObjects = both.every((each) => likely(each)?.constructor === ObjectValue);
      if (value === undefined) target.properties.set(key, before.get(key));
      else if (areObjects && depth < MAX_MERGE_DEPTH)
        target.properties.set(key, merge(createObject(run), both, run, depth + 1));
    }
  }
  return target;
}

const mergeInto: Behaviour = ([target, ...sources], { run }) =>
  target instanceof ObjectValue ? merge(target, sources, run) : UNKNOWN;

const mergeDefaults: Behaviour = (sources, { run }) => merge(createObject(run), sources.toReversed(), run);

const mapEntries: Behaviour = ([items, callback], call) => {
  if (!(likely(items) instanceof ObjectValue)) return callValue(getMember(items, 'map'), [callback], call);
  return entriesOf(items).map(([key, value]) => callValue(callback, [value, key], call));
};

/** By lodash's names. */
const BEHAVIOURS = new Map<string, Behaviour>([
  ['merge', mergeInto],
  ['assign', mergeInto],
  ['extend', mergeInto],
  ['defaults', mergeDefaults],
  ['defaultsDeep', mergeDefaults],
  ['each', mapEntries],
  ['forEach', mapEntries],
  ['forOwn', mapEntries],
  ['map', mapEntries],
  ['cloneDeep', ([value]) => value],
  ['once', ([callback]) => callback],
  ['memoize', ([callback]) => callback],
  [
    'get',
    ([owner, path, fallback]) =>
      dig(owner, ...(textOf(path)?.split('.') ?? [''])) ?? (textOf(path) ? fallback : UNKNOWN),
  ],
  [
    'pick',
    ([owner, ...names], { run }) => {
      const keys = flatten(names).flatMap((each) => textOf(each) ?? []);
      const picked = keys
        .map((key) => [key, getMember(owner, key)] as const)
        .filter(([, value]) => value !== undefined);
      return createObject(run, Object.fromEntries(picked));
    },
  ],
]);

/** The functions of lodash and deepmerge with which apps put their settings and tables of routes together. */
export const utilityLibrary: Library = ({ origin, path, args }, call) => {
  const { run } = call;
  if (origin === 'deepmerge')
    return merge(createObject(run), path === 'all()' ? flatten(args[0]) : args.slice(0, 2), run);
  const [isLodash, inOrigin] = /^(?:lodash(?:-es)?|underscore)(?:[./](\w+)(?:\.js)?)?$/.exec(origin) ?? [];
  return isLodash ? BEHAVIOURS.get(inOrigin ?? path.replace(/\(\)$/, ''))?.(args, call) : undefined;
};
