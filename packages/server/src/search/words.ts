import stemmer from 'stemmer';

const FILLER = new Set(
  `a an the this that these those of for to from in into on at by with as and or is are was be been do does
   i me my we our us you your it its s their them there have has want wants need please can could would`.split(
    /\s+/,
  ),
);

/** The words of a sentence, a path or a camelCase name, in lower case. */
export function wordsOf(text: string): string[] {
  const spaced = text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '');
  // Chinese has no spaces, so each character counts as a word.
  return spaced.toLowerCase().match(/\p{sc=Han}|(?:(?!\p{sc=Han})[\p{L}\p{M}\p{N}])+/gu) ?? [];
}

/** The words that carry meaning, without their endings. */
export function termsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => !FILLER.has(word))
    .map((word) => stemmer(word));
}
