import type { Context, Inputs } from '@x/core';
import type { AppRequest, Route } from '../adapter';
import type { FieldSyntaxes } from '../field-syntax';
import type { InputPlan } from '../inputs/plan-inputs';
import type { LandingCheck } from '../landing/landing-guard';
import { encodeBody } from './encode-body';
import { encodeFields } from './encode-fields';
import { fillPath } from './fill-path';
import { methodOverrides } from './method-overrides';
import { fieldsOf, placeArguments } from './place-arguments';
import type { HeaderWriter } from './request-headers';

/** What is needed to turn a tool's arguments into its route's request. */
export interface RequestRecipe {
  route: Route;
  plan: InputPlan;
  writeHeaders: HeaderWriter;
  assertLanding: LandingCheck;
  syntaxes: () => FieldSyntaxes;
}

export function buildRequest(recipe: RequestRecipe, args: Inputs, context: Context): AppRequest {
  const { route, plan } = recipe;
  const placed = placeArguments(plan, args);

  const pathArguments = plan.pathKeys.map(
    ([part, key]) => [part, { key, value: placed.path.get(key) }] as const,
  );
  const path = fillPath(route.template ?? [], new Map(pathArguments));
  recipe.assertLanding(path, [placed.query, placed.body].flatMap(methodOverrides));

  const syntaxes = recipe.syntaxes();
  const query = encodeFields(fieldsOf('query', placed.query), syntaxes.query, plan.queryStyles);
  const content = placed.body ?? (plan.alwaysHasBody ? {} : undefined);
  const body = content === undefined ? undefined : encodeBody(content, plan, syntaxes);
  const headers = Object.assign(
    recipe.writeHeaders(placed.headers, context),
    route.headers,
    body && { 'content-type': body.type, 'content-length': String(body.bytes.length) },
  );
  return {
    method: route.method,
    url: query ? `${path}?${query}` : path,
    headers,
    body: body?.bytes,
    context,
  };
}
