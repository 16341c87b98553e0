import { functionsBehind, locationOf, type AppFunction, type Route } from '@x/scanner';
import { isAppFile } from '../program/is-app-file';
import type { Place, SourceMaps } from './source-maps';

export interface LiveFunction {
  value: AppFunction;
  place: Place;
}

/** Where a route's running functions were written. Without the inspector it holds no place. */
export interface LiveRoute {
  route: Route;
  /** For each of the route's handlers, the app's own functions in and behind it, outermost first. */
  layers: LiveFunction[][];
  classPlace: Place | undefined;
}

export function liveRoute(route: Route, maps: SourceMaps): LiveRoute {
  const placeOf = (value: Parameters<typeof locationOf>[0]): Place | undefined => {
    const location = locationOf(value);
    const place = location && isAppFile(location.file) ? maps.placeOf(location) : undefined;
    return place && isAppFile(place.file) ? place : undefined;
  };
  const layers = route.handlers.map((handler) =>
    functionsBehind(handler).flatMap((value) => {
      const place = placeOf(value);
      return place ? [{ value, place }] : [];
    }),
  );
  return { route, layers, classPlace: route.controller && placeOf(route.controller.type) };
}

export function filesOf({ layers, classPlace }: LiveRoute): string[] {
  return [classPlace, ...layers.flat().map(({ place }) => place)].flatMap((place) => place?.file ?? []);
}
