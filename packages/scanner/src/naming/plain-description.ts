import type { Route } from '../adapter';
import { parametersOf, segmentsOf } from '../paths/path-part';
import { routeName } from './route-name';

const spaced = (word: string): string => word.replaceAll('_', ' ');

/** A sentence for a route that nobody described, such as "List tasks (GET /api/tasks)". */
export function plainDescription(route: Route): string {
  const { nouns, verb } = routeName(route);
  const subject = nouns
    .filter((noun) => !/^(api|v\d+)$/.test(noun))
    .map(spaced)
    .join(' ');
  const endsInParameter = (segmentsOf(route.template ?? []).at(-1)?.kind ?? 'text') !== 'text';
  const key = parametersOf(route.template ?? []).at(-1)?.part.name;
  const sentence = [spaced(verb.replace(/_by_.*/, '')), subject, endsInParameter && `by ${key ?? 'path'}`]
    .filter(Boolean)
    .join(' ');
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)} (${route.method} ${route.path})`;
}
