import type { JsonSchema } from '@x/core';
import { modelOf } from '../schemas/model-of';
import type { Trace } from './trace';
import { liveValue, type Call, type Value } from './value';

const MAY_HOLD_DATA = new Set<Value['kind']>(['part', 'matched', 'fields', 'either']);

/**
 * Notes the fields of the body that a call such as `Task.create(req.body)` hands to a database model.
 * Gives whether it is such a call.
 */
export function noteStored({ self, name = '', args }: Omit<Call, 'callee'>, trace: Trace): boolean {
  if (trace.ruledOut || !args.some(({ kind }) => MAY_HOLD_DATA.has(kind))) return false;
  const model = modelOf(liveValue(self));
  const index = model?.dataAt.get(name);
  if (!model || index === undefined) return false;
  const [data, options] = args.slice(index);
  // Sequelize then stores the listed ones only.
  const isLimited = options?.kind === 'fields' && options.fields.has('fields');
  if (data && !isLimited) note(Object.entries(model.fields), data, trace);
  return true;
}

function note(columns: readonly [string, JsonSchema][], data: Value, trace: Trace): void {
  if (data.kind === 'either') for (const option of data.options) note(columns, option, trace);
  if (pathOf(data)?.length === 0) {
    const ifValidated = data.kind === 'matched';
    for (const [name, schema] of columns) trace.stored.push({ in: 'body', name, schema, ifValidated });
  }
  if (data.kind !== 'fields') return;
  for (const [column, schema] of columns) {
    const given = data.fields.get(column);
    for (const value of given?.kind === 'either' ? given.options : [given]) {
      const [name, deeper] = pathOf(value) ?? [];
      if (name && !deeper)
        trace.stored.push({ in: 'body', name, schema, ifValidated: value?.kind === 'matched' });
    }
  }
  const others = columns.filter(([column]) => !data.fields.has(column));
  for (const inner of [...data.spreads, data.fields.get('$set')]) if (inner) note(others, inner, trace);
}

/** Where in the body a value lies. */
function pathOf(value: Value | undefined): string[] | undefined {
  if (value?.kind === 'matched') return value.name ? [value.name] : [];
  return value?.kind === 'part' && value.in === 'body' ? value.path : undefined;
}
