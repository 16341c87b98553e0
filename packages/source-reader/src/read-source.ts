import { realpathSync } from 'node:fs';
import type { Reading, Route, RouteFacts } from '@x/scanner';
import type ts from 'typescript';
import { commentFacts } from './comments/comment-facts';
import { inputFacts } from './inputs/input-facts';
import { appPrograms } from './program/app-programs';
import { isAppFile } from './program/is-app-file';
import { loadedRouteFiles } from './program/loaded-route-files';
import { neededPackages } from './program/needed-packages';
import { locate } from './route-site';
import { findSites, type FoundSite } from './sites/find-sites';
import { filesOf, liveRoute } from './sites/live-route';
import { SourceMaps } from './sites/source-maps';

/** Their types tell which parameter is the request, and what a router's type arguments mean. */
const FRAMEWORK_PACKAGES = ['express', 'express-serve-static-core', 'hono'];

/** Runs one step for one route. If it fails, that route gets a warning, and the others go on. */
type Attempt = <Result>(route: Route, step: () => Result) => Result | undefined;

export function readSource(entry: string, routes: readonly Route[], framework: string): Reading {
  const facts = new Map<Route, RouteFacts[]>();
  const attempt: Attempt = (route, step) => {
    try {
      return step();
    } catch (error) {
      const warning = `Its source could not be read (${String(error)}). Describe its inputs with tool().`;
      facts.set(route, [{ source: 'handler', warnings: [warning] }]);
      return undefined;
    }
  };

  const { sites, program } = openSource(entry, routes, attempt);
  const checker = program.getTypeChecker();
  for (const [route, site] of sites) {
    if (facts.has(route)) continue;
    attempt(route, () => {
      const inputs = inputFacts(site, route, framework, checker);
      const comments = commentFacts(site, route, [...(route.facts ?? []), ...inputs], checker);
      facts.set(route, [...inputs, { ...comments, location: locate(site) }]);
    });
  }
  return { facts };
}

/** Packages' declarations cost most of a compiler's time, so a first look without them tells which are needed. */
export function openSource(
  entry: string,
  routes: readonly Route[],
  attempt: Attempt,
): { sites: Map<Route, FoundSite>; program: ts.Program } {
  const file = realpathSync(entry);
  const maps = new SourceMaps();
  const live = routes.flatMap((route) => attempt(route, () => liveRoute(route, maps)) ?? []);
  const [first = file, ...others] = [file, ...loadedRouteFiles(file)]
    .flatMap((each) => maps.sourcesOf(each))
    .filter(isAppFile);
  const programWith = appPrograms([first, ...new Set([...others, ...live.flatMap(filesOf)])]);

  const bare = programWith(new Set());
  const sites = findSites(live, bare);
  // Both programs hold the same syntax trees, so the sites are good for either.
  const needed = [...sites].flatMap(
    ([route, site]) => attempt(route, () => [...neededPackages(site, bare.getTypeChecker())]) ?? [],
  );
  const program = programWith(new Set([...FRAMEWORK_PACKAGES, ...needed]));
  return { sites, program };
}
