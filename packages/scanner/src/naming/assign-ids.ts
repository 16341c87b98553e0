import { fingerprint, shorten } from '@x/core/internal';
import type { Route } from '../adapter';
import { parametersOf, segmentsOf } from '../paths/path-part';
import { idOfName } from './id-word';
import { byParameters, routeName } from './route-name';

const MAX_ID_LENGTH = 192;

/** A route that needs an ID. `name` is one that a person gave it. */
export interface Nameable {
  route: Route;
  name: string | undefined;
}

interface Claim<T> {
  item: T;
  id: string;
  /** Among claims to one ID, a single lowest rank keeps it. */
  rank: number;
}

/**
 * Gives each route its ID. Only routes that would share an ID affect each other, and never by their order:
 * the most ordinary one keeps it, and the others are told apart by their parameters, or else by a hash.
 */
export function assignIds<T extends Nameable>(items: readonly T[], modulePrefix?: string): Map<T, string> {
  let claims = items.map((item): Claim<T> => {
    const given = idOfName(item.name ?? '');
    if (given) return { item, id: given, rank: 0 };
    const { nouns, verb, isAction } = routeName(item.route);
    return { item, id: [...nouns, verb].join('.'), rank: 1 + oddness(item.route) + (isAction ? 0.5 : 0) };
  });
  claims = settle(claims, qualifier);
  claims = settle(
    claims,
    ({ method, path, headers }) => `_${fingerprint(JSON.stringify([method, path, headers]))}`,
  );

  return new Map(claims.map(({ item, id }) => [item, prefixedId(id, modulePrefix)]));
}

export function prefixedId(id: string, modulePrefix = ''): string {
  const prefix = idOfName(modulePrefix);
  return shorten(prefix ? `${prefix}.${id}` : id, MAX_ID_LENGTH);
}

function settle<T extends Nameable>(
  claims: Claim<T>[],
  suffixOf: (route: Route, claim: Claim<T>) => string,
): Claim<T>[] {
  const best = new Map<string, { rank: number; holders: number }>();
  for (const { id, rank } of claims) {
    const leader = best.get(id);
    if (!leader || rank < leader.rank) best.set(id, { rank, holders: 1 });
    else if (rank === leader.rank) leader.holders++;
  }
  return claims.map((claim) => {
    const leader = best.get(claim.id);
    if (leader?.rank === claim.rank && leader.holders === 1) return claim;
    // A renamed route must not push aside one whose own name that is.
    return { ...claim, id: claim.id + suffixOf(claim.item.route, claim), rank: Infinity };
  });
}

function qualifier(route: Route, { id, rank }: Claim<unknown>): string {
  const method = `_${route.method.toLowerCase()}`;
  if (rank === 0) return method;
  return (
    byParameters(route) || (/\.(update|patch|delete)$/.test(id) && route.method !== 'POST' ? '_all' : method)
  );
}

/** How far a route is from the usual form of its verb: `/tasks` for list and create, `/tasks/:id` for the rest. */
function oddness({ method, template = [] }: Route): number {
  const parameters = parametersOf(template);
  const endsInParameter = (segmentsOf(template).at(-1)?.kind ?? 'text') !== 'text';
  const lacksItem = ['PUT', 'PATCH', 'DELETE'].includes(method) && !endsInParameter;
  const loose = parameters.filter(({ part, optional }) => optional || part.type === 'wildcard');
  return parameters.length + loose.length + (lacksItem ? 100 : 0);
}
