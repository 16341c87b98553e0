import { isDeepStrictEqual } from 'node:util';
import { toJsonSchema, type JsonSchema, type Module, type Schema } from '@x/core';
import type { AppAdapter, Route } from '../../adapter';
import type { Binding } from '../../binding';
import { checkMarker } from '../../check-marker';
import type { Landing } from '../../landing/landing-guard';
import type { RequestRecipe } from '../../request/build-request';
import { routeModule } from '../../route-module';
import type { ScanOptions } from '../../scan-options';
import { definitionOf } from '../definition-of';
import { storedPlan } from './stored-plan';

interface BoundParts extends Omit<RequestRecipe, 'plan'>, Landing {
  id: string;
  adapter: AppAdapter;
  options: ScanOptions;
}

/** The module of a route, as its binding describes it. */
export function boundModule(binding: Binding, parts: BoundParts): Module {
  const { route, options } = parts;
  checkMarker(route);
  const { description, tags, examples, version, metadata, annotations, ...said } = definitionOf(binding);
  const stored = binding.metadata?.x_scan;
  const output = Object.keys(binding.output_schema ?? {}).length ? binding.output_schema : undefined;
  // A scan writes every annotation that holds, so one that is missing was taken out.
  const unsaid = stored?.inputs && {
    readonly: false,
    cacheable: false,
    idempotent: false,
    destructive: false,
  };
  const marker = {
    ...said,
    annotations: { ...unsaid, ...annotations },
    // A binding that is out of date must not lift what the app's code demands.
    requiresApproval: route.marker?.requiresApproval ?? route.marker?.annotations?.requiresApproval,
    outputSchema: output && stored?.enforce_output ? judgeOf(output, route) : undefined,
  };
  const module = routeModule({
    ...parts,
    route: { ...route, marker },
    facts: [{ source: 'override', description, tags, examples, output }],
    plan: storedPlan(binding, route, options),
  });
  return Object.freeze({
    ...module,
    version: version ?? module.version,
    metadata: { ...metadata, ...module.metadata },
  });
}

/** While they say the same, the marker's own validator is used: it also has the checks that JSON Schema lacks. */
function judgeOf(stored: JsonSchema, { marker }: Route): Schema {
  const own = marker?.outputSchema;
  return own && isDeepStrictEqual(toJsonSchema(own, 'output'), stored) ? own : stored;
}
