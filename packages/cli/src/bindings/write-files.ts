import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CliError } from '../cli-error';

const DRAFT = /^\..+\.(?:ya?ml|[cm]?ts)\.(\d+)\.tmp$/;

export interface FileChange {
  path: string;
  /** Nothing where the file is to go. */
  text: string | undefined;
}

/** No file is replaced until all are written in full, and each is replaced in one step. */
export function writeFiles(changes: readonly FileChange[]): void {
  const drafts = new Map<string, string>();
  const directories = new Set<string>();
  try {
    for (const { path, text } of changes) {
      if (text === undefined) continue;
      const exists = existsSync(path);
      const file = exists ? realpathSync(path) : path;
      const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
      if (!directories.has(dirname(file))) prepare(dirname(file));
      directories.add(dirname(file));
      drafts.set(draft, file);
      writeFileSync(draft, text, { flush: true });
      if (exists) chmodSync(draft, statSync(file).mode);
    }
    for (const [draft, file] of drafts) renameSync(draft, file);
    for (const { path, text } of changes) if (text === undefined) rmSync(path);
  } catch (error) {
    for (const draft of drafts.keys()) if (existsSync(draft)) rmSync(draft);
    throw new CliError(`The bindings cannot be written: ${(error as Error).message}.`);
  }
}

/** Makes the directory, and removes the drafts of runs that were stopped halfway. */
function prepare(directory: string): void {
  mkdirSync(directory, { recursive: true });
  for (const name of readdirSync(directory)) {
    const pid = Number(DRAFT.exec(name)?.[1]);
    // In a container, each run may have the same process ID.
    if (pid && (pid === process.pid || !isRunning(pid))) rmSync(join(directory, name), { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
