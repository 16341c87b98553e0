import { findSourceMap } from 'node:module';
import { fileURLToPath } from 'node:url';
import { locationOf, type Route, type RouteReader, type SourceLocation } from '@x/scanner';

/** Gives each running route the place of its handler, for where the source shows no registration, as in a package. */
export const locateHandlers: RouteReader = (routes) => ({
  facts: new Map(
    routes.map((route) => {
      const location = locate(route);
      return [route, location ? [{ source: 'handler', location }] : []];
    }),
  ),
});

function locate({ handlers }: Route): SourceLocation | undefined {
  const handler = handlers.at(-1);
  const place = handler && locationOf(handler);
  if (!place) return undefined;
  const origin = findSourceMap(place.file)?.findOrigin(place.line + 1, place.column + 1);
  return origin && 'fileName' in origin && origin.fileName.startsWith('file:')
    ? { file: fileURLToPath(origin.fileName), line: origin.lineNumber }
    : { file: place.file, line: place.line + 1 };
}
