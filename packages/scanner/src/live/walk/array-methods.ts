import { loseSight } from './enter';
import { invoke } from './invoke';
import { itemsOf } from './members';
import type { Trace } from './trace';
import { either, list, live, NOTHING, truthOf, UNKNOWN, type Call, type Value } from './value';

const VISITS = /^(forEach|map|flatMap|filter|find|some|every|reduce)$/;

/** The result of a method of an array whose items are known, such as `['body', 'query'].forEach(…)`. */
export function callArrayMethod({ self = NOTHING, name = '', args }: Call, trace: Trace): Value | undefined {
  const [first = NOTHING, second] = args;
  if (name === 'push' && self.kind === 'list') {
    // What is pushed on some requests only leaves the length unknown.
    if (!trace.ruledOut) self.items.push(...args, ...(trace.doubt ? [UNKNOWN] : []));
    return trace.ruledOut ? loseSight(args, trace) : UNKNOWN;
  }
  const items = /^(flat|concat|includes)$/.test(name) || VISITS.test(name) ? itemsOf(self, trace) : undefined;
  if (!items) return undefined;
  const flat = (values: Value[]): Value[] => values.flatMap((each) => itemsOf(each, trace) ?? [each]);
  if (name === 'flat') return list(flat(items));
  if (name === 'concat') return list([...items, ...flat(args)]);
  if (name === 'includes') {
    if (first.kind !== 'live' || items.some(({ kind }) => kind !== 'live')) return UNKNOWN;
    return live(items.some((item) => item.kind === 'live' && item.value === first.value));
  }

  const visit = (...given: Value[]): Value => invoke({ callee: first, args: given }, trace);
  if (!items.length) {
    // An array that is empty now may be the app's data, and fill up later.
    trace.when(false, () => loseSight(args, trace));
    if (self.kind === 'live') return UNKNOWN;
  }
  if (name === 'reduce')
    return second && items.reduce((sum, item, index) => visit(sum, item, live(index)), second);
  const results = items.map((item, index) => visit(item, live(index)));
  if (name === 'map' || name === 'flatMap') return list(name === 'map' ? results : flat(results));
  const truths = results.map(truthOf);
  const kept = items.filter((_item, index) => truths[index] !== false);
  const isSure = !truths.includes(undefined);
  if (name === 'filter') return list(isSure ? kept : [...kept, UNKNOWN]);
  if (name === 'find') return isSure ? (kept[0] ?? NOTHING) : either([...kept, UNKNOWN]);
  return UNKNOWN;
}
