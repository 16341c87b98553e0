import { termsOf } from './words';

/** Everyday words for the verbs that a route's method gives to its name. */
const FOR_METHODS = {
  list: 'show all every browse find search see view get fetch read which what who many count',
  get: 'show fetch read view see look lookup find retrieve detail one',
  create: 'add new make register insert post open start place generate write upload attach put',
  update: 'change edit modify set rename correct fix adjust replace',
  patch: 'update change edit modify set rename correct fix adjust',
  delete: 'remove erase destroy drop discard trash purge rid',
};

/** Words that APIs use for one another. Two words of a query also count as one: "turn off". */
const ALIKE = [
  'delete remove destroy',
  'create add',
  'update edit',
  'search find query',
  'login signin authenticate',
  'logout signout',
  'register signup',
  'copy clone duplicate',
  'approve accept',
  'reject decline deny refuse',
  'enable activate turnon',
  'disable deactivate turnoff',
  'cancel abort stop',
  'pause suspend hold',
  'complete finish done',
  'restart reboot',
  'export download',
  'verify confirm validate',
  'clear empty reset',
  'send email mail',
  'user account',
  'customer client',
  'image photo picture',
  'setting preference config',
];

const METHOD_VERBS = new Set(Object.keys(FOR_METHODS).flatMap(termsOf));
const SYNONYMS = new Map<string, Set<string>>();
for (const [meant, said] of [
  ...Object.entries(FOR_METHODS),
  ...ALIKE.map((words) => [words, words] as const),
]) {
  for (const term of termsOf(said)) SYNONYMS.set(term, new Set([...synonymsOf(term), ...termsOf(meant)]));
}

/** Whether a term is one of the verbs that methods give, or stands for one. */
export function isMethodVerb(term: string): boolean {
  return [term, ...synonymsOf(term)].some((each) => METHOD_VERBS.has(each));
}

/** The terms that a tool may have where a query has this one. */
export function synonymsOf(term: string): string[] {
  return [...(SYNONYMS.get(term) ?? [])];
}
