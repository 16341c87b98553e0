import type { Module } from '@x/core';
import MiniSearch, { type SearchOptions } from 'minisearch';
import { isMethodVerb, synonymsOf } from './synonyms';
import { termsOf, wordsOf } from './words';

const FIELD_WEIGHTS = { name: 3, path: 1, description: 1, tags: 1, inputs: 1, documentation: 0.3 };
const SYNONYM_WEIGHT = 0.7;
const ACTION_WEIGHT = 1.3;
/** The start of a word, or a word with a slip in it. */
const NEARLY: SearchOptions = { prefix: (term) => term.length > 2, fuzzy: (term) => term.length > 4 && 1 };

type Scores = Map<number, number>;

/** Ranks modules by how well they fit a request in plain words. */
export class ToolIndex {
  readonly #index = new MiniSearch({
    fields: Object.keys(FIELD_WEIGHTS),
    tokenize: termsOf,
    // A query is searched term by term, and its terms are stemmed already.
    searchOptions: { boost: FIELD_WEIGHTS, tokenize: (term) => [term] },
  });

  constructor(readonly modules: readonly Module[]) {
    this.#index.addAll(modules.map(documentOf));
  }

  /** The modules that match at all, best first. */
  rank(query: string): Module[] {
    const terms = [...new Set([...termsOf(query), ...this.#compoundsIn(query)])];
    const scores = terms.map((term) => this.#scoresFor(term));
    const totals: Scores = new Map();
    for (const [id, score] of scores.flatMap((each) => [...each]))
      totals.set(id, (totals.get(id) ?? 0) + score);

    // The words for listing, creating and so on are well known, so a strange word likely means another action.
    const wantsAction = scores.some(({ size }) => !size) && !terms.some(isMethodVerb);
    const weightOf = (module: Module): number => (wantsAction && isAction(module) ? ACTION_WEIGHT : 1);
    return this.modules
      .map((module, id) => ({ module, score: (totals.get(id) ?? 0) * weightOf(module) }))
      .filter(({ score }) => score)
      .sort((a, b) => b.score - a.score)
      .map(({ module }) => module);
  }

  /** A term counts once for a module, by the best of its meanings. */
  #scoresFor(term: string): Scores {
    const exact = this.#index.search(term);
    const alike = synonymsOf(term).flatMap((synonym) =>
      this.#index.search(synonym, { boostTerm: () => SYNONYM_WEIGHT }),
    );
    const results = exact.length || alike.length ? [...exact, ...alike] : this.#index.search(term, NEARLY);
    return new Map(results.sort((a, b) => a.score - b.score).map(({ id, score }) => [id as number, score]));
  }

  /** What a query writes as two words, such as "log in", a tool may write as one. */
  #compoundsIn(query: string): string[] {
    return wordsOf(query)
      .flatMap((word, index, words) => termsOf(word + (words[index + 1] ?? '')))
      .filter((term) => synonymsOf(term).length || this.#index.search(term).length);
  }
}

function isAction({ id }: Module): boolean {
  return !/\.(list|get|create|update|patch|delete)$/.test(id);
}

function documentOf(module: Module, id: number): Record<keyof typeof FIELD_WEIGHTS | 'id', unknown> {
  const { description, documentation, tags, inputSchema, metadata } = module;
  const inputs = Object.keys(inputSchema.properties ?? {}).join(' ');
  return {
    id,
    name: module.id,
    path: metadata.http_path,
    description,
    tags: tags.join(' '),
    inputs,
    documentation,
  };
}
