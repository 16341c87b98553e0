// Compilers look at files in too many ways to list by hand, and TypeScript has no public way to hear of them all.
// So the functions of `node:fs` that look are replaced for as long as a synchronous piece of work runs.
import fs from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { orElse } from '../files';
import { digest } from './digest';

const { readdirSync, readFileSync, statSync } = fs;

/** File systems keep coarse times, so a file this new may change again and keep its stamp. */
const SETTLING_MS = 3000;

/** The ways to tell that what was seen at a path is still there. */
const PROBES = {
  kind(path: string): string {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? (stats.isDirectory() ? 'folder' : 'file') : '';
  },
  stamp(path: string): string {
    const { size, mtimeMs, ctimeMs, ino } = statSync(path);
    return [size, mtimeMs, ctimeMs, ino].join();
  },
  content: (path: string) => digest(readFileSync(path)),
  listing: (path: string) => digest(readdirSync(path).join('/')),
};

type Probe = keyof typeof PROBES;

const WATCHED = {
  existsSync: 'kind',
  lstatSync: 'kind',
  statSync: 'kind',
  readFileSync: 'content',
  readdirSync: 'listing',
} as const;

/** What some work saw of the file system: for each way of looking, the state of each path. */
export type FileStates = Record<Probe, Record<string, string>>;

export interface Watched<Result> {
  result: Result;
  files: FileStates;
}

let current: FileStates | undefined;

/** Runs synchronous work, and notes each file that it reads, lists or looks for. */
export function watchFiles<Result>(work: () => Result): Watched<Result> {
  const outer = current;
  const files: FileStates = { kind: {}, stamp: {}, content: {}, listing: {} };
  const restore = outer ? undefined : replaceFunctions();
  current = files;
  try {
    return { result: work(), files };
  } finally {
    current = outer;
    restore?.();
  }
}

/** Gives the result of earlier work. Whatever is being watched now then depends on the same files. */
export function reuse<Result>({ result, files }: Watched<Result>): Result {
  for (const probe of listProbes()) if (current) Object.assign(current[probe], files[probe]);
  return result;
}

export function areUnchanged(files: FileStates): boolean {
  return listProbes().every((probe) =>
    Object.entries(files[probe]).every(([path, state]) => look(probe, path) === state),
  );
}

const listProbes = () => Object.keys(PROBES) as Probe[];

function replaceFunctions(): () => void {
  const functions = fs as unknown as Record<string, (...parameters: unknown[]) => unknown>;
  const originals = Object.fromEntries(Object.keys(WATCHED).map((name) => [name, functions[name]]));
  for (const [name, probe] of Object.entries(WATCHED)) {
    functions[name] = (path, ...rest) => {
      // Noted before the work looks, so that an edit in between makes for a needless miss, and never a stale hit.
      if (typeof path === 'string' || path instanceof URL) note(probe, path);
      return originals[name]?.(path, ...rest);
    };
  }
  return () => void Object.assign(functions, originals);
}

function note(asked: Probe, given: string | URL): void {
  if (!current) return;
  const path = resolve(given instanceof URL ? fileURLToPath(given) : given);
  const probe = asked === 'content' && (path in current.stamp || isSettledPackage(path)) ? 'stamp' : asked;
  current[probe][path] ??= look(probe, path);
}

/** Packages are too large to read again. The project's own files go by content, which a checkout leaves alone. */
function isSettledPackage(path: string): boolean {
  if (!/[\\/]node_modules[\\/]/.test(path)) return false;
  return orElse(false, () => statSync(path).ctimeMs < Date.now() - SETTLING_MS);
}

function look(probe: Probe, path: string): string {
  return orElse('', () => PROBES[probe](path));
}
