import type { Module } from '@x/core';
import { matchesFilter } from '@x/core/internal';
import type { AppAdapter, Route, ScanWarning } from './adapter';
import { checkMarker } from './check-marker';
import { declaredModules } from './declared-modules';
import { markerFacts } from './inputs/marker-facts';
import { planInputs } from './inputs/plan-inputs';
import { routeWarnings } from './inputs/route-warnings';
import { LandingGuard } from './landing/landing-guard';
import { assignIds } from './naming/assign-ids';
import { openApiReader } from './openapi/open-api-reader';
import { withReadings } from './openapi/with-readings';
import { headerWriter } from './request/request-headers';
import { syntaxesOnDemand } from './request/syntaxes-on-demand';
import { INPUT_SOURCES, type RouteFacts } from './route-facts';
import { routeModule } from './route-module';
import type { Reading } from './route-reader';
import type { ScanOptions } from './scan-options';
import { distinctRoutes, methodsOf } from './selection/distinct-routes';
import { isOperation } from './selection/is-operation';
import { routeFilter } from './selection/route-filter';

/** The modules of an app, and what could not be worked out. */
export interface ScanResult {
  framework: string;
  modules: Module[];
  warnings: ScanWarning[];
}

/** One method of a route that may become a tool. */
interface Operation {
  route: Route;
  /** The route as the app has it, whose method may be `ALL`. */
  listed: Route;
  name: string | undefined;
}

const NO_TEMPLATE =
  'Its pattern cannot be filled in from arguments, so it is no tool. Give it a path with named parameters.';

/** Makes a module of each route, from all that the app and the readers tell of it. */
export function scanLiveApp(adapter: AppAdapter, options: ScanOptions): ScanResult {
  const isWanted = routeFilter(options);
  const table = adapter.listRoutes();
  const warnings = [...(table.warnings ?? [])];
  const warn = ({ method, path }: Route, message: string): void =>
    void warnings.push({ route: `${method} ${path}`, message });

  const routes = distinctRoutes(table.routes);
  const candidates = routes.filter(isOperation);
  for (const route of candidates) if (!route.template && isWanted(route)) warn(route, NO_TEMPLATE);
  const fillable = candidates.filter(({ template }) => template);
  const readers = [...(options.openapi ? [openApiReader(options.openapi)] : []), ...(options.readers ?? [])];
  const readings = readers.map((read) => read(fillable, adapter.framework));
  warnings.push(...readings.flatMap((reading) => reading.warnings ?? []));
  const operations = fillable.flatMap((route) => operationsOf(route, routes, readings));

  const guard = new LandingGuard(table, routes, adapter, options);
  const writeHeaders = headerWriter(options);
  const declared = declaredModules(adapter, options.modulePrefix);
  const modules = [...declared.values()].filter(
    (module) => isWanted({ marker: {} }, module.id) && matchesFilter(module, options),
  );
  // Hidden and excluded routes are named too, so that no filter changes an ID.
  for (const [{ route, listed }, id] of assignIds(operations, options.modulePrefix)) {
    if (!isWanted(route, id)) continue;
    if (declared.has(id)) {
      warn(route, `It is no tool, because the app declares another one named ${id}. Rename either.`);
      continue;
    }
    try {
      checkMarker(route);
      const facts = factsOf(route);
      const plan = planInputs(route, facts, options);
      const syntaxes = syntaxesOnDemand(adapter, listed);
      const doubts = routeWarnings(route, facts, plan);
      const module = routeModule({
        id,
        route,
        facts,
        plan,
        adapter,
        writeHeaders,
        ...guard.addTool(id, listed, route.method),
        syntaxes,
        options,
        warnings: doubts,
      });
      if (!matchesFilter(module, options)) continue;
      modules.push(module);
      for (const message of doubts) warn(route, message);
    } catch (error) {
      warn(
        route,
        `It is no tool, because of this: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
  }
  return { framework: adapter.framework, modules, warnings };
}

function operationsOf(listed: Route, routes: readonly Route[], readings: readonly Reading[]): Operation[] {
  const read = readings.flatMap((reading) => reading.facts.get(listed) ?? []);
  const facts = withReadings(listed.facts ?? [], read);
  const name = listed.marker?.name ?? byTrust(facts).find((each) => each.name)?.name;
  return methodsOf(listed, routes).map((method) => ({ route: { ...listed, method, facts }, listed, name }));
}

function factsOf(route: Route): RouteFacts[] {
  return byTrust([...(route.marker ? [markerFacts(route.marker, route)] : []), ...(route.facts ?? [])]);
}

function byTrust(facts: readonly RouteFacts[]): RouteFacts[] {
  return facts.toSorted((a, b) => INPUT_SOURCES.indexOf(a.source) - INPUT_SOURCES.indexOf(b.source));
}
