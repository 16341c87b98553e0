import {
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  writeFileSync,
  type Dirent,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { orElse, statOf } from '../files';

/** A larger file starts empty when the app writes to it. It is nearly always a log. */
const MAX_COPY_BYTES = 64 * 2 ** 20;

type Entry = string | Buffer | Dirent;

/**
 * A copy-on-write view of the disk. What the app writes goes to a shadow of the path in a scratch folder, and it
 * reads its own writes back, so start-up code that creates a folder or a key file goes on as usual.
 * All paths are absolute.
 */
export class FileOverlay {
  readonly #written = new Set<string>();
  /** Real files and folders that the app believes to be gone. */
  readonly #removed = new Set<string>();
  /** Copies that native code may change unseen, with the state that they had. */
  readonly #lent = new Map<string, { files: string[]; state: string }>();
  #isEmpty = true;

  constructor(private readonly scratch: string) {}

  get isEmpty(): boolean {
    return this.#isEmpty;
  }

  shadowOf(path: string): string {
    return path.startsWith(this.scratch) ? path : join(this.scratch, path.replace(/^(\w):/, '$1'));
  }

  /** The text, with each shadow's path spelled as the app knows it. */
  withRealPaths(text: string): string {
    const [first = '', ...rest] = text.split(this.scratch);
    return first + rest.map((path) => (sep === '/' ? path : path.replace(/^\\(\w)/, '$1:'))).join('');
  }

  /** Where the app's view of the path is. */
  forReading(path: string): string {
    const shadow = this.shadowOf(path);
    if (this.#isRemoved(path)) return shadow;
    const stats = statOf(shadow);
    return !stats || (stats.isDirectory() && existsSync(path)) ? path : shadow;
  }

  /** The shadow, made to look like the path, so that a write there works or fails as the real one would. */
  forWriting(path: string): string {
    if (statOf(this.forReading(dirname(path)))) this.#note(path);
    return this.#copy(path, MAX_COPY_BYTES);
  }

  forNewFolder(path: string): string {
    const outermost = [path, ...ancestorsOf(path)].findLast((each) => !statOf(this.forReading(each)));
    if (outermost !== undefined) this.#note(outermost);
    return this.#copy(path, 0);
  }

  /** An empty shadow to remove in the path's place. */
  forRemoving(path: string): string {
    const stats = orElse(undefined, () => lstatSync(this.forReading(path)));
    if (!stats) return this.#copy(path, 0);
    const shadow = this.shadowOf(path);
    this.#copy(stats.isSymbolicLink() ? dirname(path) : path, 0);
    if (!existsSync(shadow)) writeFileSync(shadow, '');
    this.#note(path);
    this.#removed.add(this.withRealPaths(path));
    return shadow;
  }

  /** Where the app's view of a whole folder is, for code that walks it past `readdir`. */
  forCopying(path: string): string {
    return existsSync(this.shadowOf(path)) ? this.#copyAll(path) : this.forReading(path);
  }

  /** A whole shadow to move in the path's place. */
  forMoving(path: string): string {
    this.#copyAll(path);
    return this.forRemoving(path);
  }

  /** Copies files for code that writes past `fs`, and gives the first one's shadow. */
  lend(path: string, companions: readonly string[]): string {
    const files = [path, ...companions].map((file) => this.#copy(file, Infinity));
    if (!this.#lent.has(path)) this.#lent.set(path, { files, state: stateOf(files) });
    return this.shadowOf(path);
  }

  /** What `readdir` found in a real folder, with what the app has added there and without what it has removed. */
  list(folder: string, found: Entry[], options: unknown): Entry[] {
    const nameOf = (entry: Entry) =>
      typeof entry === 'object' && 'name' in entry ? entry.name : String(entry);
    const kept = found.filter((entry) => !this.#removed.has(join(folder, nameOf(entry))));
    const names = new Set(kept.map(nameOf));
    const shadows = orElse<Entry[]>([], () => readdirSync(this.shadowOf(folder), options as undefined));
    return [...kept, ...shadows.filter((entry) => !names.has(nameOf(entry)))];
  }

  /** The paths that the app has changed, without those inside another. */
  changed(): string[] {
    const lent = [...this.#lent].filter(([, { files, state }]) => stateOf(files) !== state);
    const all = new Set([...this.#written, ...lent.map(([path]) => this.withRealPaths(path))]);
    return [...all].filter((path) => !ancestorsOf(path).some((folder) => all.has(folder)));
  }

  #note(path: string): void {
    this.#written.add(this.withRealPaths(path));
  }

  #isRemoved(path: string): boolean {
    return this.#removed.size > 0 && [path, ...ancestorsOf(path)].some((each) => this.#removed.has(each));
  }

  #copyAll(path: string): string {
    const view = this.forReading(path);
    const names = orElse([], () => (lstatSync(view).isDirectory() ? readdirSync(view) : []));
    for (const name of names) this.#copyAll(join(path, name));
    return this.#copy(path, MAX_COPY_BYTES);
  }

  /** Gives the shadow as much of the path as exists: the file, or else the nearest folder above. */
  #copy(path: string, maxBytes: number): string {
    if (this.#isEmpty) mkdirSync(this.scratch, { recursive: true, mode: 0o700 });
    this.#isEmpty = false;
    const shadow = this.shadowOf(path);
    const real = this.withRealPaths(path);
    if (existsSync(shadow)) return shadow;

    const stats = this.#isRemoved(real) ? undefined : statOf(real);
    if (stats?.isDirectory()) mkdirSync(shadow, { recursive: true });
    else if (dirname(real) !== real) this.#copy(dirname(real), 0);
    if (!stats || stats.isDirectory()) return shadow;
    if (stats.isFile() && stats.size <= maxBytes) copyFileSync(real, shadow, constants.COPYFILE_FICLONE);
    else writeFileSync(shadow, '');
    return shadow;
  }
}

function ancestorsOf(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...ancestorsOf(parent)];
}

function stateOf(files: readonly string[]): string {
  return String(files.map(statOf).map((stats) => (stats?.size ? `${stats.size} ${stats.mtimeMs}` : '')));
}
