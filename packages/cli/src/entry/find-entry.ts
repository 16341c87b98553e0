import { dirname, join, relative, resolve } from 'node:path';
import {
  isFile,
  isFolder,
  resolveFile,
  searchFolder,
  titleOf,
  type Candidate,
  type Framework,
} from '@x/loader/internal';
import { CliError, UsageError } from '../cli-error';
import { printableLine } from '../text/printable';
import { nearPath } from './near-path';

export interface EntryQuery {
  cwd: string;
  /** A file or a folder. */
  typed?: string;
  framework?: Framework;
}

const MAX_LISTED = 20;

/** The absolute path of the file that starts the app. It throws where there is none, or several. */
export function findEntry({ cwd, typed, framework }: EntryQuery): string {
  const path = resolve(cwd, typed ?? '.');
  if (isFile(path)) return path;
  if (typed !== undefined && !isFolder(path)) return completed(typed, cwd);

  let found = searchFolder(path, framework);
  const project = typed === undefined && !found.length ? projectAround(path) : undefined;
  if (project) found = searchFolder(project, framework);

  const [first, second] = found;
  if (!first) throw noApp(path, cwd, framework);
  if (second) throw severalApps(found, cwd);
  return first.file;
}

/** An entry may leave its extension out, as it may for Node. */
function completed(typed: string, cwd: string): string {
  const file = resolveFile(resolve(cwd, typed));
  if (file) return file;
  const near = nearPath(typed, cwd);
  const advice = near ? `Did you mean ${near}?` : 'Leave the entry out to have it found.';
  throw new UsageError(`There is no file or folder ${typed}. ${advice}`);
}

/** The project that a folder is a part of, unless it is a project itself. */
function projectAround(start: string): string | undefined {
  let folder = start;
  while (!isFile(join(folder, 'package.json'))) {
    if (folder === dirname(folder)) return undefined;
    folder = dirname(folder);
  }
  return folder === start ? undefined : folder;
}

function noApp(folder: string, cwd: string, framework: Framework | undefined): CliError {
  const others = framework ? searchFolder(folder, undefined) : [];
  const advice = others.length
    ? `Without --framework there is:\n${list(others, cwd)}`
    : 'Name the file that starts the server, as in: x-scan src/server.ts';
  const kind = framework ? titleOf(framework) : 'Express, NestJS or Hono';
  return new CliError(`Found no ${kind} app in ${folder}. ${advice}`);
}

function severalApps(found: readonly Candidate[], cwd: string): UsageError {
  const kinds = new Set(found.flatMap(({ frameworks }) => frameworks));
  const orByKind = kinds.size > 1 ? ', or choose with --framework' : '';
  return new UsageError(`Found ${found.length} apps. Name one as the entry${orByKind}:\n${list(found, cwd)}`);
}

function list(candidates: readonly Candidate[], cwd: string): string {
  const rows = candidates
    .map(({ file, frameworks }) => ({ path: printableLine(relative(cwd, file)), frameworks }))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .slice(0, MAX_LISTED);
  const width = Math.max(...rows.map(({ path }) => path.length));
  const lines = rows.map(({ path, frameworks }) => `  ${path.padEnd(width)}  ${frameworks.join(', ')}`);
  if (candidates.length > MAX_LISTED) lines.push(`  and ${candidates.length - MAX_LISTED} more`);
  return lines.join('\n');
}
