import type { Route } from '../adapter';
import type { Document, Operation } from './document';
import { findMount } from './find-mount';
import { listOperations } from './list-operations';
import { outlineOfPath, outlinesOfTemplate } from './path-outline';

export interface Match {
  route: Route;
  operation: Operation;
  /** The route's name for each path parameter of the operation. */
  names: ReadonlyMap<string, string>;
}

interface Named<Value> {
  value: Value;
  names: string[];
}

/** Pairs routes with their operations. Where several could be meant, only equal parameter names decide. */
export function matchOperations(document: Document, routes: readonly Route[]): Match[] {
  const routesByKey = new Map<string, Named<Route>[]>();
  for (const route of routes) {
    for (const { text, names } of route.template ? outlinesOfTemplate(route.template) : []) {
      add(routesByKey, `${route.method} ${text}`, { value: route, names });
    }
  }

  const operations = listOperations(document);
  const mount = findMount(operations, new Set(routesByKey.keys()));
  const operationsByKey = new Map<string, Named<Operation>[]>();
  for (const { method, path, prefixes, operation } of operations) {
    for (const prefix of mount === undefined ? prefixes : [mount]) {
      const { text, names } = outlineOfPath(prefix + path);
      add(operationsByKey, `${method} ${text}`, { value: operation, names });
    }
  }

  const matches = new Map<Route, Match>();
  for (const [key, candidates] of routesByKey) {
    const [ours, theirs] = solePair(candidates, operationsByKey.get(key) ?? []) ?? [];
    if (!ours || !theirs || matches.has(ours.value)) continue;
    const names = new Map(theirs.names.map((name, index) => [name, ours.names[index] ?? name]));
    matches.set(ours.value, { route: ours.value, operation: theirs.value, names });
  }
  return [...matches.values()];
}

function add<Value>(groups: Map<string, Named<Value>[]>, key: string, item: Named<Value>): void {
  const group = groups.get(key) ?? [];
  if (!group.some(({ value }) => value === item.value)) groups.set(key, [...group, item]);
}

function solePair<A, B>(these: Named<A>[], those: Named<B>[]): readonly [Named<A>, Named<B>] | undefined {
  const pairs = these.flatMap((a) => those.map((b) => [a, b] as const));
  const likely = pairs.length > 1 ? pairs.filter(([a, b]) => a.names.join() === b.names.join()) : pairs;
  return likely.length === 1 ? likely[0] : undefined;
}
