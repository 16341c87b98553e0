import pluralize from 'pluralize';
import type { Route } from '../adapter';
import { parametersOf, segmentsOf } from '../paths/path-part';
import { idWord } from './id-word';
import { routeName } from './route-name';
import { isAction, isSingleThing } from './vocabulary';

const VERBS: Record<string, string> = { patch: 'partly update', head: 'check' };

/** A sentence for a route that nobody described, such as "List the comments of a post (GET /posts/:id/comments)". */
export function plainDescription(route: Route): string {
  const sentence = sentenceOf(route).replaceAll('_', ' ');
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)} (${route.method} ${route.path})`;
}

function sentenceOf(route: Route): string {
  const things = thingsOf(route);
  const last = things.at(-1) ?? { word: 'root', picked: false };
  const owner = things.slice(0, -1).findLast(({ picked }) => picked);
  if (isAction(last.word) && ['GET', 'POST'].includes(route.method)) {
    const object = owner && one(owner.word);
    const scope = things.at(-2)?.word;
    const action = route.method === 'GET' && last.word !== 'search' ? `get ${last.word}` : last.word;
    if (object) return `${action} ${last.word.includes('_') || action !== last.word ? 'for ' : ''}${object}`;
    if (!scope) return action;
    return pluralize.isPlural(scope) && action === last.word ? `${action} ${scope}` : `${scope}: ${action}`;
  }

  const name = routeName(route).verb.replace(/_by_.*/, '');
  const key = parametersOf(route.template ?? []).at(-1)?.part.name ?? '';
  const isOne = last.picked || (name === 'create' && pluralize.isPlural(last.word));
  const subject = isOne && !isSingleThing(last.word) ? one(last.word) : `the ${last.word}`;
  return [
    name === 'list' && !pluralize.isPlural(last.word) ? 'get' : (VERBS[name] ?? name),
    subject,
    last.picked && `by ${/^\d*$/.test(key) ? 'path' : key}`,
    owner && `of ${one(owner.word)}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The path's words, each with whether a parameter then picks one of its kind. */
function thingsOf({ template = [] }: Route): { word: string; picked: boolean }[] {
  return segmentsOf(template)
    .map(({ text, kind }, index, all) => ({
      word: idWord(text),
      picked: kind !== 'text' || (all[index + 1]?.kind ?? 'text') !== 'text',
    }))
    .filter(({ word }) => word && !/^(api|v\d+)$/.test(word));
}

function one(word: string): string {
  const singular = pluralize.singular(word);
  return `${/^(?!us[ea]|uni|ur[il]|eu)[aeiou]/.test(singular) ? 'an' : 'a'} ${singular}`;
}
