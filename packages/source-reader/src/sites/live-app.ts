import { realpathSync } from 'node:fs';
import type { JsonSchema } from '@x/core';
import type { AppFunction, Route, RouteFacts } from '@x/scanner';
import { isAppFile } from '../program/is-app-file';
import { loadedRouteFiles } from '../program/loaded-route-files';
import { filesOf, liveRoute, type LiveRoute } from './live-route';
import { SourceMaps } from './source-maps';

/** What the running app tells about its source. It takes no compiler to find. */
export interface LiveApp {
  /** The files to start reading from, the entry's first. */
  roots: [string, ...string[]];
  routes: LiveRoute[];
  /** The routes whose functions could not be looked into, each with what was thrown. */
  failures: Map<Route, unknown>;
}

export function locateApp(entry: string, routes: readonly Route[]): LiveApp {
  const file = realpathSync(entry);
  const maps = new SourceMaps();
  const failures = new Map<Route, unknown>();
  const live = routes.flatMap((route) => {
    try {
      return liveRoute(route, maps);
    } catch (error) {
      failures.set(route, error);
      return [];
    }
  });
  const [first = file, ...others] = [file, ...loadedRouteFiles(file)]
    .flatMap((each) => maps.sourcesOf(each))
    .filter(isAppFile);
  return { roots: [first, ...new Set([...others, ...live.flatMap(filesOf)])], routes: live, failures };
}

/** All that a reading of the source may take from the running app, as JSON. Each function's text stands once. */
export function describeLiveApp({ roots, routes }: LiveApp): unknown {
  const numbers = new Map<AppFunction, number>();
  const number = (fn: AppFunction) => numbers.get(fn) ?? numbers.set(fn, numbers.size).size - 1;
  const described = routes.map(({ route, layers, classPlace }) => {
    const { method, path, template, passesOn, controller, handlers, facts = [] } = route;
    return {
      route: { method, path, template, passesOn, facts: facts.map(describeFacts) },
      controller: controller && [controller.type.name, controller.method, classPlace],
      handlers: handlers.map(number),
      layers: layers.map((layer) => layer.map(({ value, place }) => [number(value), place])),
    };
  });
  return [roots, described, [...numbers.keys()].map((fn) => Function.prototype.toString.call(fn))];
}

/** Only the names and types of fields are used. The rest may differ in each run, as a default of "now" does. */
function describeFacts({ source, inputs }: RouteFacts): unknown {
  const parts = Object.entries(inputs ?? {}).map(([location, schema]: [string, JsonSchema | undefined]) => [
    location,
    Object.entries(schema?.properties ?? {}).map(([name, { type }]) => [name, type]),
  ]);
  return [source, inputs && parts];
}

/** A route whose source can't be read gets a warning, and the others go on. */
export function unreadableFacts(error: unknown): RouteFacts[] {
  const warning = `Its source could not be read (${String(error)}). Describe its inputs with tool().`;
  return [{ source: 'handler', warnings: [warning] }];
}
