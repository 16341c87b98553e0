import type { Inputs } from '@x/core';
import { findDelimiter, meantInputs, readStyle } from '@x/core/internal';
import { bodyKindOf } from '../inputs/body-kind';
import type { InputPlan, PlannedInput } from '../inputs/plan-inputs';
import { SizeLimit } from './limit-size';
import { refuseArgument } from './refuse-argument';
import type { HeaderArgument } from './request-headers';
import { restyleScalars } from './restyle-scalars';
import { isBlank, isContainer, isPlainList, textOf } from './spellings';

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

/** Deals arguments out, after undoing what models do to them: JSON as text, and null or `""` for "left out". */
export function placeArguments(plan: InputPlan, args: Inputs): PlacedArguments {
  const path = new Map<string, unknown>();
  const headers: HeaderArgument[] = [];
  const parts: Record<'query' | 'body', Part> = { query: { fields: [] }, body: { fields: [] } };

  for (const [key, given] of Object.entries(meantInputs(decoded(plan, args), plan.inputSchema))) {
    if (given === undefined) continue;
    const input = plan.byKey.get(key);
    const { in: location, name } = input ?? { in: plan.extrasGoTo, name: key };
    const value = input ? inOwnStyle(given, input, plan) : given;
    if (location === 'path') path.set(key, value);
    else if (location === 'header') headers.push({ key, name: name ?? key, value });
    else if (name === null) parts[location].whole = value;
    else if (readStyle(input?.schema) === 'exploded')
      parts[location].fields.push(...exploded(key, value, plan));
    else parts[location].fields.push([name, value]);
  }
  return { path, headers, query: joined('query', parts.query), body: joined('body', parts.body) };
}

function decoded(plan: InputPlan, args: Inputs): Inputs {
  const limit = new SizeLimit();
  const entries = Object.entries(args).map(([key, given]) => {
    const input = plan.byKey.get(key);
    const value = fromJsonText(given, input);
    const location = input?.in ?? plan.extrasGoTo;
    if (location === 'query' || location === 'path') limit.addToUrl(key, value);
    else if (location === 'body' && /^(urlencoded|multipart)$/.test(bodyKindOf(plan.bodyType)))
      limit.addToForm(key, value);
    return [key, value] as const;
  });
  return Object.fromEntries(entries);
}

function inOwnStyle(given: unknown, input: PlannedInput, plan: InputPlan): unknown {
  if (wantsJsonText(given, input, plan)) return JSON.stringify(given);
  if (!plan.hasStyles) return given;
  const isJson = input.in === 'body' && bodyKindOf(plan.bodyType) === 'json';
  const value = restyleScalars(given, [input.schema], { definitions: plan.inputSchema.$defs ?? {}, isJson });
  if (input.in === 'path' && value === '' && given !== '' && input.required) {
    throw refuseArgument(
      input.key,
      'const',
      'cannot be false, as the app reads any text in its path as true',
    );
  }
  const delimiter = findDelimiter(readStyle(input.schema));
  return delimiter && isContainer(value) ? delimited(input.key, value, delimiter) : value;
}

/** `1,2` for a list and `R,1,G,2` for an object. A lone item may be a list that the caller has joined. */
function delimited(key: string, value: object, delimiter: string): string | null {
  const items = Array.isArray(value)
    ? value
    : Object.entries(value)
        .filter(([, each]) => !isBlank(each))
        .flat();
  if (!isPlainList(items)) throw refuseArgument(key, 'type', 'must hold only texts, numbers and booleans');
  const texts = items.map(textOf);
  if (texts.length > 1 && texts.some((text) => text.includes(delimiter))) {
    throw refuseArgument(
      key,
      'pattern',
      `must have no ${JSON.stringify(delimiter)} in an item, as the app splits there`,
    );
  }
  return texts.length ? texts.join(delimiter) : null;
}

/** A key must not stand in for another input, whose value access rules may have judged. */
function exploded(key: string, value: unknown, plan: InputPlan): [string, unknown][] {
  const fields = fieldsOf(key, value);
  const taken = plan.inputs.find(
    (input) => input.in === 'query' && input.key !== key && fields.some(([name]) => name === input.name),
  );
  if (taken)
    throw refuseArgument(key, 'propertyNames', `must not hold ${taken.key}, which is an input of its own`);
  return fields;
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
function wantsJsonText(value: unknown, input: PlannedInput, plan: InputPlan): boolean {
  if (isContainer(value) && readStyle(input.schema) === 'json') return true;
  if (input.name === null || input.in === 'path' || input.in === 'header') return false;
  if (!isContainer(value) || isPlainList(value) || !input.types.has('string')) return false;
  if (['object', 'array', 'any'].some((type) => input.types.has(type))) return false;
  return input.in === 'query' || bodyKindOf(plan.bodyType) !== 'json';
}
