import { basename, dirname, join, relative } from 'node:path';
import { FRAMEWORKS, type Framework } from '../frameworks';
import { declaredEntries } from './declared-entries';
import { keysAt, readJson, textAt } from '../files';
import type { Project } from './list-projects';
import { resolveFile, SOURCE_EXTENSION } from './resolve-source';
import type { Reach, SourceGraph } from './source-graph';
import { sourceOf } from './source-of';

/** A file that leads to an app. */
export interface Candidate extends Reach {
  file: string;
  /** Which group of the project's declarations names it, the most trusted being 0. Infinity where none does. */
  rank: number;
  /** It is in the project's root, `src` or `bin`. */
  isAtTop: boolean;
  /** It is the `main` of package.json. */
  isMain: boolean;
}

const USUAL_NAME = /^(main|server|index|app|www|worker)$/;

/** Packages that show which framework a project is on, where its code does not. */
const PACKAGES: Record<Framework, RegExp> = {
  express: /^express$/,
  nest: /^@nestjs\/core$/,
  hono: /^(hono$|@hono\/)/,
};

/** The files of a project that could be its entry: those it declares, and those with a usual name or any. */
export function candidatesOf(project: Project, graph: SourceGraph, names: 'usual' | 'any'): Candidate[] {
  const { folder } = project;
  const manifest = readJson(join(folder, 'package.json'));
  const declared = declaredEntries(folder);
  const mainField = textAt(manifest, 'main');
  const main = mainField && sourceOf(folder, mainField);
  const named = project.files
    .filter((file) => names === 'any' || hasUsualName(file))
    .map((file) => resolveFile(file) ?? file);

  const files = new Set([...declared.flat(), ...(main ? [main] : []), ...named]);
  return [...files].flatMap((file) => {
    const group = declared.findIndex((entries) => entries.includes(file));
    const isAtTop = /^(\.|src|bin)$/.test(dirname(relative(folder, file)));
    const reach = graph.reachOf(file);
    // Any module may import the app, which does not make it an entry.
    const isNamed = group >= 0 || file === main || hasUsualName(file);
    if (!isNamed && !reach.creates && !reach.starts) return [];
    // The app may be made out of sight: in another package, or in a file that is required by a computed path.
    const isHidden = !reach.frameworks.length && group >= 0 && (reach.starts || names === 'any');
    const frameworks = isHidden ? dependedOn(manifest) : reach.frameworks;
    const rank = group < 0 ? Infinity : group;
    return frameworks.length ? { ...reach, frameworks, file, rank, isAtTop, isMain: file === main } : [];
  });
}

function hasUsualName(file: string): boolean {
  return USUAL_NAME.test(basename(file).replace(SOURCE_EXTENSION, ''));
}

function dependedOn(manifest: unknown): Framework[] {
  const packages = keysAt(manifest, 'dependencies');
  const found = FRAMEWORKS.filter((framework) => packages.some((name) => PACKAGES[framework].test(name)));
  return found.includes('nest') ? ['nest'] : found;
}
