import { isDeepStrictEqual } from 'node:util';
import type { AppFunction, RouteTable } from '../adapter';
import type { RouteFacts } from '../route-facts';
import { findEnforcedDocuments, readEnforcedDocument } from './enforced-documents';
import { findDocuments } from './find-documents';
import { openApiReader } from './open-api-reader';

const DISAGREEMENT: RouteFacts = {
  source: 'openapi',
  warnings: ["The app's OpenAPI documents disagree about it, so none of them is used. Bring them into line."],
};

/**
 * Adds what the app's own OpenAPI documents say to its routes. It looks for them in the closures of the
 * app's middleware and handlers, and sends no request.
 *
 * @example
 * listRoutes: () => withOwnDocuments({ routes }, [...middleware, ...handlers]);
 */
export function withOwnDocuments(table: RouteTable, functions: Iterable<AppFunction>): RouteTable {
  // Of several routes on one path, the first speaks for all.
  const firsts = new Map(table.routes.toReversed().map((route) => [`${route.method} ${route.path}`, route]));
  const [all, warnings] = [[...functions], [...(table.warnings ?? [])]];
  const enforced = findEnforcedDocuments(all, warnings).map((found) =>
    readEnforcedDocument(found, [...firsts.values()]),
  );
  // A document that fits no route may be another service's, so that is worth no warning.
  const readings = findDocuments(all).map((found) => openApiReader(found)([...firsts.values()], ''));
  const routes = table.routes.map((route) => {
    const [first, ...others] = readings.flatMap(({ facts }) => facts.get(route) ?? []);
    const checked = enforced.flatMap((facts) => facts.get(route) ?? []);
    if (!first && !checked.length) return route;
    const agreed = others.every((other) => isDeepStrictEqual(other, first));
    const served = agreed ? (first ?? []) : checked.length ? [] : DISAGREEMENT;
    return { ...route, facts: [route.facts ?? [], served, checked].flat() };
  });
  return { ...table, routes, ...(warnings.length && { warnings }) };
}
