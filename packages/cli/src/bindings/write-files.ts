import {
  chmodSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CliError } from '../cli-error';

export interface FileChange {
  path: string;
  /** Nothing where the file is to go. */
  text: string | undefined;
}

/** No file is replaced until all are written in full, and each is replaced in one step. */
export function writeFiles(changes: readonly FileChange[]): void {
  const drafts = new Map<string, string>();
  try {
    for (const { path, text } of changes) {
      if (text === undefined) continue;
      const exists = existsSync(path);
      const file = exists ? realpathSync(path) : path;
      const draft = join(dirname(file), `.${basename(file)}.${process.pid}.tmp`);
      mkdirSync(dirname(file), { recursive: true });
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
