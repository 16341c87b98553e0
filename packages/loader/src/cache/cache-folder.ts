import fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { orElse } from '../files';

// Taken now, since the seal holds back the writes that go through `node:fs` while an app loads.
const { closeSync, fstatSync, mkdirSync, openSync, readdirSync, renameSync, statSync } = fs;
const { existsSync, readFileSync, unlinkSync, writeSync } = fs;

const MAX_BYTES = 400 * 1024 * 1024;
const BLOCK_BYTES = 4096;
/** A file that grows by a byte for each block that any process writes, and so tells when to measure the folder. */
const TALLY = 'tally';

/** Where this platform keeps a user's caches. */
export function userCachePath(env = process.env, platform = process.platform): string {
  const named = env.XDG_CACHE_HOME ?? (platform === 'win32' ? env.LOCALAPPDATA : undefined);
  if (named && isAbsolute(named)) return join(named, 'x-scan');
  const home = findHome(env);
  // Some containers have no home, and some make the app's checkout the home.
  if (!home || existsSync(join(home, 'package.json'))) {
    return join(tmpdir(), `x-scan-cache-${process.getuid?.() ?? 'user'}`);
  }
  return join(home, platform === 'darwin' ? 'Library/Caches' : '.cache', 'x-scan');
}

function findHome(env: NodeJS.ProcessEnv): string | undefined {
  const home = env.HOME ?? orElse(undefined, homedir);
  return home && isAbsolute(home) && existsSync(home) ? home : undefined;
}

/** A private folder of bounded size, shared by processes. Whatever fails in it counts as a file that is not there. */
export class CacheFolder {
  #isUsable: boolean | undefined;

  constructor(
    readonly path: string,
    private readonly maxBytes = MAX_BYTES,
  ) {}

  /** What it holds gets run, so it is used only if nobody else can write to it. */
  get isUsable(): boolean {
    this.#isUsable ??= orElse(false, () => {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      const { uid, mode } = statSync(this.path);
      return !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
    });
    return this.#isUsable;
  }

  read(name: string): Buffer | undefined {
    const file = join(this.path, name);
    return this.isUsable && existsSync(file) ? orElse(undefined, () => readFileSync(file)) : undefined;
  }

  /** A reader sees the whole file, or none of it. */
  write(name: string, parts: readonly Uint8Array[]): void {
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    if (!this.isUsable || size > this.maxBytes / 4) return;
    const draft = join(this.path, `${name}.${process.pid}.${threadId}`);
    try {
      writeParts(draft, 'w', parts);
      renameSync(draft, join(this.path, name));
      this.#count(size);
    } catch {
      orElse(undefined, () => unlinkSync(draft));
    }
  }

  /** A folder inside this one for another writer, whose files are trimmed with the rest. */
  lend(name: string, expectedBytes: number): string | undefined {
    if (!this.isUsable) return undefined;
    orElse(undefined, () => this.#count(expectedBytes));
    return join(this.path, name);
  }

  #count(size: number): void {
    const blocks = writeParts(join(this.path, TALLY), 'a', [new Uint8Array(Math.ceil(size / BLOCK_BYTES))]);
    if (blocks * BLOCK_BYTES > this.maxBytes / 4) this.#dropLeastUsed();
  }

  /** Leaves room for what is written until the next time. */
  #dropLeastUsed(): void {
    unlinkSync(join(this.path, TALLY));
    const files = readdirSync(this.path, { recursive: true, encoding: 'utf8' }).flatMap((name) => {
      const file = join(this.path, name);
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats?.isFile()
        ? { file, size: stats.size, usedAt: Math.max(stats.atimeMs, stats.mtimeMs) }
        : [];
    });
    let room = this.maxBytes * 0.75;
    for (const { file, size } of files.sort((a, b) => b.usedAt - a.usedAt)) {
      room -= Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
      if (room < 0) orElse(undefined, () => unlinkSync(file));
    }
  }
}

/** Gives the size of the file afterwards. */
function writeParts(file: string, flag: 'w' | 'a', parts: readonly Uint8Array[]): number {
  const descriptor = openSync(file, flag, 0o600);
  try {
    for (const part of parts) {
      for (let written = 0; written < part.length;) written += writeSync(descriptor, part, written);
    }
    return fstatSync(descriptor).size;
  } finally {
    closeSync(descriptor);
  }
}
