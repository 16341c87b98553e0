import { realpathSync } from 'node:fs';
import type { Reading, Route, RouteFacts } from '@x/scanner';
import type ts from 'typescript';
import { commentFacts } from './comments/comment-facts';
import { appPrograms } from './program/app-programs';
import { isAppFile } from './program/is-app-file';
import { neededPackages } from './program/needed-packages';
import { findSites, type FoundSite } from './sites/find-sites';
import { filesOf, liveRoute } from './sites/live-route';
import { SourceMaps } from './sites/source-maps';

/** Their types tell which parameter is the request, and what a router's type arguments mean. */
const FRAMEWORK_PACKAGES = ['express', 'express-serve-static-core', 'hono'];

export function readSource(entry: string, routes: readonly Route[], framework: string): Reading {
  const { sites, checker } = openSource(entry, routes);
  const facts = new Map<Route, RouteFacts[]>();
  for (const [route, site] of sites) {
    try {
      const inputs: RouteFacts[] = [];
      void [framework, checker];
      facts.set(route, [...inputs, commentFacts(site, route, [...(route.facts ?? []), ...inputs])]);
    } catch (error) {
      const warning = `Its source could not be read (${String(error)}). Describe its inputs with tool().`;
      facts.set(route, [{ source: 'handler', warnings: [warning] }]);
    }
  }
  return { facts };
}

/** Packages' declarations cost most of a compiler's time, so a first look without them tells which are needed. */
export function openSource(
  entry: string,
  routes: readonly Route[],
): { sites: Map<Route, FoundSite>; program: ts.Program; checker: ts.TypeChecker } {
  const maps = new SourceMaps();
  const live = routes.map((route) => liveRoute(route, maps));
  const [first = entry, ...others] = maps.sourcesOf(realpathSync(entry)).filter(isAppFile);
  const programWith = appPrograms([first, ...new Set([...others, ...live.flatMap(filesOf)])]);

  const bare = programWith(new Set());
  const sites = findSites(live, bare);
  // Both programs hold the same syntax trees, so the sites are good for either.
  const needed = neededPackages([...sites.values()], bare.getTypeChecker());
  const program = programWith(new Set([...FRAMEWORK_PACKAGES, ...needed]));
  return { sites, program, checker: program.getTypeChecker() };
}
