import type { JsonSchema } from '@x/core';
import type { Trace } from '../walk/trace';
import { liveValue, type Call, type Value } from '../walk/value';
import { modelOf } from './model-of';

/** Notes the fields of the body that a call such as `Task.create(req.body)` hands to a database model. */
export function noteStored({ self, name = '', args }: Omit<Call, 'callee'>, trace: Trace): void {
  if (trace.ruledOut || !args.some(({ kind }) => kind === 'part' || kind === 'fields')) return;
  const model = modelOf(liveValue(self));
  const index = model?.dataAt.get(name);
  if (!model || index === undefined) return;
  const [data, options] = args.slice(index);
  // Sequelize then stores the listed ones only.
  if (options?.kind === 'fields' && options.fields.has('fields')) return;
  if (data) note(Object.entries(model.fields), data, trace);
}

function note(columns: readonly [string, JsonSchema][], data: Value, trace: Trace): void {
  if (data.kind === 'part' && data.in === 'body' && !data.path.length) {
    for (const [name, schema] of columns) trace.stored.push({ in: 'body', name, schema });
  }
  if (data.kind !== 'fields') return;
  for (const [column, schema] of columns) {
    const value = data.fields.get(column);
    const [name, deeper] = value?.kind === 'part' && value.in === 'body' ? value.path : [];
    if (name && !deeper) trace.stored.push({ in: 'body', name, schema });
  }
  const others = columns.filter(([column]) => !data.fields.has(column));
  for (const inner of [...data.spreads, data.fields.get('$set')]) if (inner) note(others, inner, trace);
}
