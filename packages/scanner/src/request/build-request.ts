import { invalidInputs, type Context, type Inputs } from '@x/core';
import type { AppRequest, Route } from '../adapter';
import type { InputPlan } from '../inputs/plan-inputs';
import { parametersOf } from '../paths/path-part';
import { encodeForm } from './encode-form';
import { fillPath } from './fill-path';
import type { HeaderWriter } from './request-headers';

/** What is needed to turn a tool's arguments into its route's request. */
export interface RequestRecipe {
  route: Route;
  plan: InputPlan;
  writeHeaders: HeaderWriter;
  /** Throws where a request for this path would not reach the route. */
  assertLanding: (path: string) => void;
}

export function buildRequest(recipe: RequestRecipe, args: Inputs, context: Context): AppRequest {
  const { route, plan } = recipe;
  const { template = [] } = route;
  const valueOf = (key: string): unknown => (Object.hasOwn(args, key) ? args[key] : undefined);

  const pathArguments = parametersOf(template).map(({ part }, index) => {
    const key = plan.inputs[index]?.key ?? part.name;
    return [part, { key, value: valueOf(key) }] as const;
  });
  const path = fillPath(template, new Map(pathArguments));
  recipe.assertLanding(path);

  const headerArguments = plan.inputs.flatMap(({ key, name, in: location }) => {
    const value = valueOf(key) ?? undefined;
    return location === 'header' && name && value !== undefined ? [{ key, name, value }] : [];
  });
  const headers = Object.assign(recipe.writeHeaders(headerArguments, context), route.headers);

  const query = encodeForm(namedFields('query', partOf('query', plan, args) ?? {}));
  const body = encodeBody(partOf('body', plan, args) ?? emptyBody(recipe), plan.bodyType);
  if (body) Object.assign(headers, { 'content-type': plan.bodyType, 'content-length': String(body.length) });
  return { method: route.method, url: query ? `${path}?${query}` : path, headers, body, context };
}

/** The value of the whole query or body, or nothing where no argument belongs to it. */
function partOf(location: 'query' | 'body', { inputs, extrasGoTo }: InputPlan, args: Inputs): unknown {
  let whole: unknown;
  const fields: [string, unknown][] = [];
  for (const [key, value] of Object.entries(args)) {
    const input = inputs.find((each) => each.key === key) ?? { in: extrasGoTo, name: key };
    if (input.in !== location || value === undefined) continue;
    if (input.name === null) whole = value;
    else fields.push([input.name, value]);
  }
  return fields.length ? Object.fromEntries([...namedFields(location, whole ?? {}), ...fields]) : whole;
}

/** A route that reads fields from its body expects an object, even an empty one. */
function emptyBody({ route, plan }: RequestRecipe): object | undefined {
  const body = plan.inputs.filter((input) => input.in === 'body');
  const hasFields = body.some(({ name }) => name !== null);
  return hasFields || (route.method !== 'DELETE' && body[0]?.schema.type === 'object') ? {} : undefined;
}

function encodeBody(value: unknown, bodyType: string): Uint8Array | undefined {
  if (value === undefined) return undefined;
  const encoder = new TextEncoder();
  if (bodyType.startsWith('application/x-www-form-urlencoded')) {
    return encoder.encode(encodeForm(namedFields('body', value)));
  }
  return encoder.encode(
    typeof value === 'string' && !bodyType.includes('json') ? value : JSON.stringify(value),
  );
}

function namedFields(key: string, value: unknown): [string, unknown][] {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return Object.entries(value);
  throw invalidInputs([{ path: `/${key}`, keyword: 'type', message: 'must be an object' }]);
}
