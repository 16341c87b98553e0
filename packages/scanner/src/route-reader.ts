import type { Route, ScanWarning } from './adapter';
import type { RouteFacts } from './route-facts';

/** Learns about routes from something other than the running app. It gets all of them at once. */
export type RouteReader = (routes: readonly Route[], framework: string) => Reading;

/** What a `RouteReader` found out. */
export interface Reading {
  facts: ReadonlyMap<Route, readonly RouteFacts[]>;
  /** Warnings about the whole app. Those about one route belong in its facts. */
  warnings?: readonly ScanWarning[];
}
