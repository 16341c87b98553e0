import type { Module } from '@x/core';
import { matchesFilter } from '@x/core/internal';
import type { AppAdapter, ScanWarning } from '../adapter';
import type { Binding } from '../binding';
import { declaredModules } from '../declared-modules';
import { LandingGuard } from '../landing/landing-guard';
import { prefixedId } from '../naming/assign-ids';
import { idOfName } from '../naming/id-word';
import { headerWriter } from '../request/request-headers';
import { syntaxesOnDemand } from '../request/syntaxes-on-demand';
import { scanLiveApp, type ScanResult } from '../scan-live-app';
import type { ScanOptions } from '../scan-options';
import { distinctRoutes } from '../selection/distinct-routes';
import { routeFilter } from '../selection/route-filter';
import { requireModule } from './code/require-module';
import type { Entries, Entry } from './read/read-entries';
import { boundModule } from './routes/bound-module';
import { RouteFinder, type BoundRoute } from './routes/route-finder';
import { unboundWarnings } from './routes/unbound-warnings';
import { toBinding } from './to-binding';

/** Makes the tools that bindings name, and no others. The app is asked only which routes it has. */
export function scanBoundApp(adapter: AppAdapter, read: Entries, options: ScanOptions): ScanResult {
  const isWanted = routeFilter(options);
  const table = adapter.listRoutes({ withoutFacts: true });
  const routes = distinctRoutes(table.routes);
  const finder = new RouteFinder(routes);
  const guard = new LandingGuard(table, routes, adapter, options);
  const writeHeaders = headerWriter(options);
  const scanned = liveBindings(adapter, finder, options);

  const moduleOf = (entry: Entry, found: BoundRoute | undefined): Module | undefined => {
    const { binding, target } = entry;
    const id = idOf(binding, options);
    const place =
      found?.listed ?? (target.kind === 'route' ? { path: target.path, marker: {} } : { marker: {} });
    if (binding.metadata?.x_scan?.hidden || !isWanted(place, id)) return undefined;
    if (!found) {
      if (target.kind === 'code') return { ...requireModule(entry, target, adapter), id };
      throw new Error('The app has no such route. Scan again with --output, or delete the binding.');
    }
    const { listed, method } = found;
    return boundModule(binding.input_schema ? binding : completed(binding, scanned(found)), {
      id,
      route: { ...listed, method },
      adapter,
      options,
      writeHeaders,
      ...guard.addTool(id, listed, method),
      syntaxes: syntaxesOnDemand(adapter, listed),
    });
  };

  const declared = [...declaredModules(adapter, options.modulePrefix)];
  const modules = new Map(declared.filter(([id]) => isWanted({ marker: {} }, id)));
  const warnings: ScanWarning[] = [...(table.warnings ?? []), ...read.warnings];
  const bound = read.entries.map(({ binding }) => finder.find(binding));
  for (const [index, entry] of read.entries.entries()) {
    try {
      const module = moduleOf(entry, bound[index]);
      if (module && modules.has(module.id)) throw new Error('Another tool has its ID. Rename either.');
      if (module) modules.set(module.id, module);
    } catch (error) {
      const { module_id: id, target } = entry.binding;
      warnings.push({ route: target, message: `The binding ${id} is no tool. ${(error as Error).message}` });
    }
  }
  return {
    framework: adapter.framework,
    modules: [...modules.values()].filter((module) => matchesFilter(module, options)),
    warnings: [...warnings, ...unboundWarnings(finder.all, new Set(bound), options)],
  };
}

function idOf({ module_id: id, metadata }: Binding, { modulePrefix = '' }: ScanOptions): string {
  return metadata?.x_scan?.id_prefix === idOfName(modulePrefix) ? id : prefixedId(id, modulePrefix);
}

/** Scans the app in full, but only when a binding leaves its schemas to the route. */
function liveBindings(adapter: AppAdapter, finder: RouteFinder, { openapi, readers }: ScanOptions) {
  let all: Binding[] | undefined;
  return (route: BoundRoute): Binding | undefined => {
    all ??= scanLiveApp(adapter, { openapi, readers }).modules.flatMap((module) => toBinding(module) ?? []);
    return all.find((binding) => finder.find(binding) === route);
  };
}

function completed(given: Binding, live: Binding | undefined): Binding {
  if (!live) return given;
  const x_scan = { ...live.metadata?.x_scan, ...given.metadata?.x_scan };
  return {
    ...live,
    ...given,
    target: live.target,
    annotations: { ...live.annotations, ...given.annotations },
    metadata: { ...given.metadata, ...live.metadata, x_scan },
  };
}
