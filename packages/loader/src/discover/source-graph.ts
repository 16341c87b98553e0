import { dirname, resolve } from 'node:path';
import { createPathsMatcher, getTsconfig } from 'get-tsconfig';
import type { Framework } from '../frameworks';
import { orElse, readText } from '../files';
import { resolveSource } from './resolve-source';
import { factsOf, type SourceFacts } from './source-facts';

/** What running a file would lead to. */
export interface Reach {
  /** The frameworks of the apps that are made fewest imports away. */
  frameworks: Framework[];
  /** The file itself makes an app. */
  creates: boolean;
  starts: boolean;
  /** The project's files that it imports on the way there. */
  imported: ReadonlySet<string>;
}

const MAX_IMPORT_DEPTH = 5;

/** Follows a project's own imports, path aliases included, and reads each file once. */
export class SourceGraph {
  readonly #facts = new Map<string, SourceFacts>();
  readonly #tsconfigs = new Map<string, unknown>();

  reachOf(entry: string): Reach {
    const aliasesOf = orElse(null, () => {
      const tsconfig =
        getTsconfig(dirname(entry), 'tsconfig.json', this.#tsconfigs) ??
        getTsconfig(dirname(entry), 'jsconfig.json', this.#tsconfigs);
      return tsconfig && createPathsMatcher(tsconfig);
    });
    const importsOf = (file: string): string[] =>
      this.#factsOf(file).imports.flatMap((specifier) => {
        const paths = specifier.startsWith('.')
          ? [resolve(dirname(file), specifier)]
          : aliasesOf?.(specifier);
        return paths?.map((path) => resolveSource(resolve(path))).find(Boolean) ?? [];
      });

    const imported = new Set<string>();
    let frameworks: Framework[] = [];
    let starts = false;
    let level = [entry];
    for (let depth = 0; depth <= MAX_IMPORT_DEPTH && !frameworks.length; depth++) {
      const facts = level.map((file) => this.#factsOf(file));
      frameworks = [...new Set(facts.flatMap(({ creates }) => creates))];
      starts ||= facts.some((each) => each.starts);
      level = [...new Set(level.flatMap(importsOf))].filter((file) => file !== entry && !imported.has(file));
      for (const file of level) imported.add(file);
    }
    return { frameworks, creates: this.#factsOf(entry).creates.length > 0, starts, imported };
  }

  #factsOf(file: string): SourceFacts {
    const facts = this.#facts.get(file) ?? factsOf(readText(file));
    this.#facts.set(file, facts);
    return facts;
  }
}
