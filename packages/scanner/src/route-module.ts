import { defineModule, type Annotations, type JsonSchema, type Module } from '@x/core';
import { concealer, findHeaderSecrets, SENT_SECRETS, readStyle, styled } from '@x/core/internal';
import type { AppAdapter, Route } from './adapter';
import type { InputPlan } from './inputs/plan-inputs';
import type { Landing } from './landing/landing-guard';
import { plainDescription } from './naming/plain-description';
import { buildRequest, type RequestRecipe } from './request/build-request';
import { findObjectStyle } from './request/encode-fields';
import { judgeResponse } from './response/judge-response';
import { readResponse } from './response/read-response';
import { streamDeadline, type RouteRequest } from './response/route-call';
import type { RouteFacts, SourceLocation } from './route-facts';
import type { OpenPart, RouteInput } from './route-input';
import type { ScanOptions } from './scan-options';

/** The route behind a scanned module. */
export interface ModuleRoute {
  method: string;
  path: string;
  inputs: RouteInput[];
  /** The parts of the request from which the route may read more than its inputs. */
  open: OpenPart[];
  /** What a successful response is said to hold. */
  output: JsonSchema | undefined;
  /** Where the route is written, if a reader has said. */
  location?: SourceLocation;
}

/** What a binding has to record of a request, beside the route and its inputs. */
export interface RequestLayout
  extends Pick<InputPlan, 'extrasGoTo' | 'bodyType' | 'alwaysHasBody'>, Pick<Route, 'version' | 'headers'> {
  fileNames: (string | null)[];
  /** The input schema with its styles, where it has any. */
  styledSchema?: JsonSchema;
}

const ANNOTATIONS_BY_METHOD: Record<string, Partial<Annotations>> = {
  GET: { readonly: true, cacheable: true },
  HEAD: { readonly: true, cacheable: true },
  PUT: { idempotent: true },
  DELETE: { destructive: true },
};

interface RouteModuleParts extends RequestRecipe, Landing {
  id: string;
  /** Most trusted first. */
  facts: readonly RouteFacts[];
  adapter: AppAdapter;
  options: Pick<ScanOptions, 'headers' | 'outputSchemas'>;
  /** What the scan could not work out about the route. */
  warnings?: readonly string[];
}

/** Makes the module whose every call is a request to the route. */
export function routeModule(parts: RouteModuleParts): Module {
  const { id, route, plan, facts, adapter, options, warnings } = parts;
  const { documentation, outputSchema, timeoutMs, annotations, requiresApproval, background } =
    route.marker ?? {};
  const inputs = plan.inputs.map((input) => ({
    key: input.key,
    in: input.in,
    name: input.name,
    source: input.source,
  }));
  const output = facts.find((each) => each.output)?.output;
  const location = facts.find((each) => each.location)?.location;
  const behaviour = { ...ANNOTATIONS_BY_METHOD[route.method], ...annotations };
  const readonly = Boolean(behaviour.readonly);
  const repeatable = readonly || Boolean(behaviour.idempotent);
  const secrets = findHeaderSecrets(options.headers);
  const conceal = secrets.length ? concealer(secrets) : undefined;
  return defineModule({
    id,
    description: descriptionOf(parts),
    documentation,
    tags: facts.find(({ tags }) => tags?.length)?.tags,
    examples: facts.find(({ examples }) => examples?.length)?.examples,
    inputSchema: plan.inputSchema,
    outputSchema,
    timeoutMs,
    requiresApproval,
    background,
    annotations: behaviour,
    metadata: {
      http_method: route.method,
      http_path: route.path,
      http_template: route.template,
      http_inputs: inputs,
      http_open: plan.open,
      http_layout: layoutOf(parts),
      ...(Object.keys(options.headers ?? {}).length > 0 && { http_fixed_headers: true }),
      ...(secrets.length > 0 && { [SENT_SECRETS]: () => secrets }),
      ...(warnings?.length && { scan_warnings: warnings }),
      ...(location && { source_location: location }),
      ...(output && { http_output: output }),
      ...(output && options.outputSchemas && { guessed_output_schema: output }),
    },
    judgesOwnInputs: true,
    preflight: (args, context) => void buildRequest(parts, args, context),
    async execute(args, context) {
      const { timeLeftMs } = context;
      const request: RouteRequest = Object.assign(buildRequest(parts, args, context), {
        readonly,
        repeatable,
        timeLeftMs,
      });
      const stopStreamAt = streamDeadline(timeLeftMs());
      const call = { request, inputs, repeatable, stopStreamAt, conceal };
      const watch = (request.watch = parts.watchCall(request));
      return readResponse(await judgeResponse(adapter.dispatch(request), watch, call), call);
    },
  });
}

function layoutOf(parts: RouteModuleParts): RequestLayout {
  const {
    route: { version, headers },
    plan,
  } = parts;
  const { extrasGoTo, bodyType, alwaysHasBody } = plan;
  const styledSchema = withLearntStyles(parts);
  return {
    version,
    headers,
    extrasGoTo,
    bodyType,
    alwaysHasBody,
    fileNames: [...plan.fileNames],
    ...(styledSchema && { styledSchema }),
  };
}

/** Adds that an object goes as JSON where the app's query parser does not nest. A binding may be used without the app. */
function withLearntStyles({ plan, syntaxes }: RouteModuleParts): JsonSchema | undefined {
  const objects = plan.inputs.filter(
    ({ in: location, name, types, schema }) =>
      location === 'query' && name && types.has('object') && !types.has('array') && !readStyle(schema),
  );
  if (!objects.length || findObjectStyle(syntaxes().query) !== 'json')
    return plan.hasStyles ? plan.inputSchema : undefined;
  const asJson = objects.map(({ key, schema }) => [key, { ...schema, ...styled('json') }] as const);
  return {
    ...plan.inputSchema,
    properties: { ...plan.inputSchema.properties, ...Object.fromEntries(asJson) },
  };
}

function descriptionOf({ route, facts }: RouteModuleParts): string {
  const text = facts.find(({ description }) => description?.trim())?.description ?? plainDescription(route);
  return facts.some(({ deprecated }) => deprecated) && !/^deprecated/i.test(text)
    ? `Deprecated. ${text}`
    : text;
}

/**
 * The route behind a module, or nothing for a hand-written one.
 *
 * @example
 * routeOf(registry.get('api.tasks.list')); // { method: 'GET', path: '/api/tasks', inputs: […] }
 */
export function routeOf({ metadata }: Module): ModuleRoute | undefined {
  const { http_method: method, http_path: path, http_inputs: inputs, http_open = [], http_output } = metadata;
  if (typeof method !== 'string' || typeof path !== 'string' || !Array.isArray(inputs)) return undefined;
  const location = metadata.source_location as SourceLocation | undefined;
  return {
    method,
    path,
    inputs: inputs as RouteInput[],
    open: http_open as OpenPart[],
    output: http_output as JsonSchema | undefined,
    ...(location && { location }),
  };
}
