import type { JsonSchema } from '@x/core';
import type { Route } from '../../adapter';
import type { Binding, StoredInput } from '../../binding';
import { isReservedHeader } from '../../headers/is-reserved-header';
import { admittedTypes } from '../../inputs/admitted-types';
import { planStyles, type InputPlan, type PlannedInput } from '../../inputs/plan-inputs';
import { parametersOf } from '../../paths/path-part';
import type { OpenPart } from '../../route-input';
import type { ScanOptions } from '../../scan-options';
import { targetOf } from '../target-of';
import { PARAMETER } from './route-finder';

/**
 * The plan that a binding records. What it does not record, as in a file of apcore's or for an input that a
 * person added, follows from the path and the method.
 */
export function storedPlan(binding: Binding, route: Route, options: ScanOptions): InputPlan {
  const stored = binding.metadata?.x_scan ?? {};
  const given: JsonSchema = binding.input_schema ?? {};
  const extrasGoTo = stored.extras ?? (['POST', 'PUT', 'PATCH'].includes(route.method) ? 'body' : 'query');
  const places = new Map(Object.entries(stored.inputs ?? {}));
  const properties = new Map(Object.entries(given.properties ?? {}));
  const required = new Set(given.required);

  const spelled = parameterNames(binding);
  const pathKeys = parametersOf(route.template ?? []).map(({ part, optional }, index) => {
    // A parameter that the app has renamed is known by its position.
    const name = spelled.includes(part.name) ? part.name : (spelled[index] ?? part.name);
    const named = (wanted: string) =>
      [...places].find(([key, place]) => place.in === 'path' && (place.name ?? key) === wanted);
    const [key, place] = named(name) ?? named(part.name) ?? [name];
    places.set(key, { ...place, in: 'path', name: part.name });
    if (!properties.has(key)) {
      properties.set(key, { type: 'string' });
      if (!optional) required.add(key);
    }
    return [part, key] satisfies InputPlan['pathKeys'][number];
  });

  const inputs = [...properties]
    .map(([key, schema]): PlannedInput => {
      const place = places.get(key) ?? usualPlace(binding, key, schema, extrasGoTo);
      const { name = key, source = 'override' } = place;
      const types = admittedTypes(schema, given.$defs ?? {});
      return { key, in: place.in, name, source, schema, required: required.has(key), types };
    })
    .filter((input) => input.in !== 'header' || !isReservedHeader(input.name ?? input.key, options));
  const byKey = new Map(inputs.map((input) => [input.key, input]));
  const inputSchema: JsonSchema = {
    ...given,
    type: 'object',
    properties: Object.fromEntries(inputs.map(({ key, schema }) => [key, schema])),
    required: [...required].filter((key) => byKey.has(key) || !properties.has(key)),
  };
  if (!inputSchema.required?.length) delete inputSchema.required;

  return {
    inputSchema,
    inputs,
    byKey,
    pathKeys,
    extrasGoTo,
    bodyType: stored.body_type ?? 'application/json',
    fileNames: new Set(inputs.filter(({ key }) => places.get(key)?.file).map(({ name }) => name)),
    alwaysHasBody: stored.always_body ?? (!stored.inputs && extrasGoTo === 'body'),
    open: [...(stored.open ?? [])],
    ...planStyles(inputSchema, inputs),
  };
}

function parameterNames(binding: Binding): string[] {
  const target = targetOf(binding);
  const path = target?.kind === 'route' ? target.path : '';
  // Names are told by position only where the path has no wildcard, which frameworks name in their own ways.
  return path.includes('*') ? [] : Array.from(path.matchAll(PARAMETER), (match) => match.slice(1).join(''));
}

/** apcore's toolkit, which writes `url_path`, has flat inputs. Its Hono adapter nests them in `query` and `body`. */
function usualPlace({ metadata }: Binding, key: string, schema: JsonSchema, extras: OpenPart): StoredInput {
  const isWhole = (key === 'body' || key === 'query') && schema.type === 'object' && !metadata?.url_path;
  return isWhole ? { in: key, name: null } : { in: extras };
}
