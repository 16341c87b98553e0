import type { Inputs } from '@x/core';
import { withoutFillerNulls } from '@x/core/internal';
import { bodyKindOf } from '../inputs/body-kind';
import type { InputPlan, PlannedInput } from '../inputs/plan-inputs';
import { refuseArgument } from './refuse-argument';
import type { HeaderArgument } from './request-headers';
import { isContainer, isPlainList } from './spellings';

/** A call's arguments, by the part of the request that they go to. */
export interface PlacedArguments {
  /** By key. */
  path: Map<string, unknown>;
  headers: HeaderArgument[];
  /** Undefined where no argument belongs to it. */
  query: unknown;
  body: unknown;
}

interface Part {
  whole?: unknown;
  fields: [string, unknown][];
}

/** Deals arguments out, after undoing what models do to them: JSON as text, and null for "left out". */
export function placeArguments(plan: InputPlan, args: Inputs): PlacedArguments {
  const path = new Map<string, unknown>();
  const headers: HeaderArgument[] = [];
  const parts: Record<'query' | 'body', Part> = { query: { fields: [] }, body: { fields: [] } };
  const decoded = Object.entries(args).map(([key, value]) => [key, fromJsonText(value, plan.byKey.get(key))]);
  const meant = withoutFillerNulls(Object.fromEntries(decoded) as Inputs, plan.inputSchema);

  for (const [key, value] of Object.entries(meant)) {
    if (value === undefined) continue;
    const input = plan.byKey.get(key);
    const { in: location, name } = input ?? { in: plan.extrasGoTo, name: key };
    if (location === 'path') path.set(key, value);
    else if (location === 'header') headers.push({ key, name: name ?? key, value });
    else if (name === null) parts[location].whole = value;
    else
      parts[location].fields.push([name, wantsJsonText(value, input, plan) ? JSON.stringify(value) : value]);
  }
  return { path, headers, query: joined('query', parts.query), body: joined('body', parts.body) };
}

export function fieldsOf(key: string, value: unknown): [string, unknown][] {
  if (value === undefined || value === null) return [];
  if (isContainer(value) && !Array.isArray(value)) return Object.entries(value);
  throw refuseArgument(key, 'type', 'must be an object');
}

function joined(key: string, { whole, fields }: Part): unknown {
  return fields.length ? Object.fromEntries([...fieldsOf(key, whole), ...fields]) : whole;
}

/** Text stays text wherever the field could take it as that. */
function fromJsonText(value: unknown, input: PlannedInput | undefined): unknown {
  if (typeof value !== 'string' || !input || input.types.has('string') || input.types.has('any'))
    return value;
  const opening = value.trimStart()[0];
  if (!input.types.has(opening === '{' ? 'object' : opening === '[' ? 'array' : '')) return value;
  try {
    return JSON.parse(value);
  } catch {
    // It is no JSON, so the app judges it as it is.
    return value;
  }
}

/** In a query or a form, a text field that is given an object can only mean that object as JSON. */
function wantsJsonText(value: unknown, input: PlannedInput | undefined, plan: InputPlan): boolean {
  if (!isContainer(value) || isPlainList(value) || !input?.types.has('string')) return false;
  if (['object', 'array', 'any'].some((type) => input.types.has(type))) return false;
  return input.in === 'query' || bodyKindOf(plan.bodyType) !== 'json';
}
