import { pathnameOf, type Incoming, type Route } from './exchange';

export type FindRoute = (pathname: string) => Route | undefined;

/** Looks routes up by path. A segment `*` in a route's path stands for any one segment. */
export function routeFinder(routes: ReadonlyMap<string, Route>): FindRoute {
  const patterns = [...routes]
    .filter(([path]) => path.split('/').includes('*'))
    .map(([path, route]) => ({ start: path.slice(0, path.indexOf('*')), segments: path.split('/'), route }));
  return (pathname) =>
    routes.get(pathname) ??
    patterns.find(({ start, segments }) => pathname.startsWith(start) && fits(pathname.split('/'), segments))
      ?.route;
}

/** The last segments of the path asked for, as they were written. What is before them may be the host's. */
export function lastSegments({ target }: Incoming, count: number): string[] {
  return pathnameOf(target).split('/').slice(-count);
}

function fits(given: readonly string[], pattern: readonly string[]): boolean {
  return (
    given.length === pattern.length &&
    pattern.every((segment, index) => (segment === '*' ? given[index] !== '' : given[index] === segment))
  );
}
