import { readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { forgetResolutions, resolveSource } from '@x/loader/internal';

// A match in a comment costs a reload at most.
const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const TYPE_IMPORT =
  /\b(?:import|export)\s+type\s+(?:\{[^{}]*\}|\*(?: as \w+)?|\w+)\s*from\s*['"][^'"\n]+['"]/g;
const CODE = /\.[cm]?[jt]sx?$/;
const INSTALLED = /[\\/]node_modules[\\/]/;

interface Node {
  stamp: string;
  imports: readonly string[];
  /** The imports that lead nowhere yet. */
  missing: readonly string[];
}

/** The project's files that extensions are made of, as they were when they were loaded. */
export class ImportGraph {
  readonly #nodes = new Map<string, Node>();

  /** Imports of types count by default, since schemas are made of them. */
  constructor(private readonly options = { followsTypes: true }) {}

  get files(): Iterable<string> {
    return this.#nodes.keys();
  }

  /** Notes a file and all that it imports. Call it before they are read, so that no edit falls between. */
  add(file: string): void {
    if (this.#nodes.has(file)) return;
    const stamp = stampOf(file);
    const imports: string[] = [];
    const missing: string[] = [];
    for (const specifier of specifiersIn(file, this.options.followsTypes)) {
      const found = find(specifier, file);
      if (found === undefined) missing.push(specifier);
      else if (!INSTALLED.test(found)) imports.push(found);
    }
    this.#nodes.set(file, { stamp, imports, missing });
    for (const imported of imports) this.add(imported);
  }

  /** Takes out the files that have changed and those that import them, at any remove. */
  takeStale(): Set<string> {
    forgetResolutions();
    const stale = new Set<string>();
    for (const [file, { stamp, missing }] of this.#nodes) {
      if (stamp !== stampOf(file) || missing.some((specifier) => find(specifier, file))) stale.add(file);
    }
    for (const changed of stale) {
      for (const [file, { imports }] of this.#nodes) if (imports.includes(changed)) stale.add(file);
    }
    for (const file of stale) this.#nodes.delete(file);
    return stale;
  }
}

/** The change time also shows a new mode, and a file that was moved into place with its old date. */
function stampOf(file: string): string {
  try {
    const { ctimeMs, mtimeMs, size } = statSync(file);
    return [ctimeMs, mtimeMs, size].join();
  } catch {
    return 'absent';
  }
}

// In these two, a fault is left for the loader to report.
function specifiersIn(file: string, withTypes: boolean): string[] {
  try {
    const text = CODE.test(file) ? readFileSync(file, 'utf8') : '';
    const matches = [...(withTypes ? text : text.replace(TYPE_IMPORT, '')).matchAll(IMPORT)];
    return matches.map(([, specifier = '']) => specifier).filter((specifier) => !isBuiltin(specifier));
  } catch {
    return [];
  }
}

function find(specifier: string, importer: string): string | undefined {
  try {
    return resolveSource(specifier, importer, 'commonjs');
  } catch {
    return undefined;
  }
}
