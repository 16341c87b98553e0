import type { Route } from '../adapter';
import { parametersOf, segmentsOf } from '../paths/path-part';
import { idWord } from './id-word';
import { isAction, isSingleThing } from './vocabulary';

const VERBS: Record<string, string> = { POST: 'create', PUT: 'update' };

/** The parts of a route's ID. */
export interface RouteName {
  /** The literal segments, such as `api` and `tasks`. */
  nouns: string[];
  verb: string;
  /** The verb is the path's last segment, as in `POST /auth/login`. */
  isAction: boolean;
}

/** Names a route from its own method and path, and nothing else. */
export function routeName(route: Route): RouteName {
  const segments = segmentsOf(route.template ?? []).filter(
    ({ kind, optional }) => kind !== 'text' || !optional,
  );
  const literal = segments.map(({ text }) => idWord(decoded(text))).filter(Boolean);
  const version = route.version === undefined ? [] : [idWord(route.version.replace(/^(?=\d)/, 'v'))];
  const endsInParameter = (segments.at(-1)?.kind ?? 'text') !== 'text';
  const last = literal.at(-1) ?? 'root';

  // Only a POST: the form at `GET /login` must not take the name of the login itself.
  if (route.method === 'POST' && isAction(last)) {
    return { nouns: [...version, ...literal.slice(0, -1)], verb: last, isAction: true };
  }
  const nouns = [...version, ...literal.slice(0, -1), last];
  if (route.method !== 'GET')
    return { nouns, verb: VERBS[route.method] ?? idWord(route.method), isAction: false };

  const single = isSingleThing(last) || isAction(last);
  if (!endsInParameter) return { nouns, verb: single ? 'get' : 'list', isAction: false };
  return { nouns, verb: single ? `get${byParameters(route)}` : 'get', isAction: false };
}

/** Such as `_by_org_and_id`, or nothing for a route without parameters. */
export function byParameters({ template = [] }: Route): string {
  const names = parametersOf(template).map(({ part }) =>
    /^\d+$/.test(part.name) ? 'path' : idWord(part.name),
  );
  return names.length ? `_by_${names.join('_and_')}` : '';
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
