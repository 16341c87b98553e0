import type { Route, RouteFacts } from '@x/scanner';
import type ts from 'typescript';
import { commentFacts } from './comments/comment-facts';
import { inputFacts } from './inputs/input-facts';
import { appPrograms, type ProgramMaker } from './program/app-programs';
import { neededPackages } from './program/needed-packages';
import { locate } from './route-site';
import { findSites, type FoundSite } from './sites/find-sites';
import { unreadableFacts, type LiveApp } from './sites/live-app';

/** Their types tell which parameter is the request, and what a router's type arguments mean. */
const FRAMEWORK_PACKAGES = ['express', 'express-serve-static-core', 'hono'];

/** The facts of each of the app's routes, in their order. */
export function readSource({ roots, routes }: LiveApp, framework: string): RouteFacts[][] {
  const programWith = appPrograms(roots);
  const bare = programWith(new Set());
  const facts = readSites(findSites(routes, bare), framework, programWith, bare);
  return routes.map(({ route }) => facts.get(route) ?? []);
}

/** The sites are in `bare`, a program without packages. The others hold the same syntax trees. */
export function readSites(
  sites: ReadonlyMap<Route, FoundSite>,
  framework: string,
  programWith: ProgramMaker,
  bare: ts.Program,
): Map<Route, RouteFacts[]> {
  const facts = new Map<Route, RouteFacts[]>();
  const forEachSite = (step: (site: FoundSite, route: Route) => void): void => {
    for (const [route, site] of sites) {
      try {
        if (!facts.has(route)) step(site, route);
      } catch (error) {
        facts.set(route, unreadableFacts(error));
      }
    }
  };

  // Packages' declarations cost most of a compiler's time, so a first look without them tells which are needed.
  const packages = new Set(FRAMEWORK_PACKAGES);
  forEachSite((site) => neededPackages(site, bare.getTypeChecker()).forEach((name) => packages.add(name)));

  const checker = programWith(packages).getTypeChecker();
  forEachSite((site, route) => {
    const inputs = inputFacts(site, route, framework, checker);
    const comments = commentFacts(site, route, [...(route.facts ?? []), ...inputs], checker);
    facts.set(route, [...inputs, { ...comments, location: locate(site) }]);
  });
  return facts;
}
