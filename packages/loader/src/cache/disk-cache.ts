import Module from 'node:module';
import { ownWork } from '../own-work';
import { CacheFolder, userCachePath } from './cache-folder';
import { digest, DIGEST_LENGTH } from './digest';
import { areUnchanged, reuse, watchFiles, type Watched } from './file-states';

/** Of an entry: its digest, and then its content. */
const FORMAT_VERSION = 1;

// Located now, since an app may change the variables that say where it is.
const userFolder = new CacheFolder(userCachePath());

/** What a run is taken to add to Node's cache. Most runs add nothing, and the first on a large app ten times this. */
const BYTECODE_BYTES = 2 * 1024 * 1024;

/** Has Node keep the bytecode of what it loads from now on, as it can from version 22. */
export function keepBytecode(): void {
  const { enableCompileCache } = Module as { enableCompileCache?: (folder: string) => unknown };
  const folder = enableCompileCache && ownWork(() => userFolder.lend('node', BYTECODE_BYTES));
  if (folder) enableCompileCache(folder);
}

/**
 * Keeps one kind of result between runs. An entry that is damaged or can't be written is simply made again.
 *
 * @example
 * const cache = new DiskCache('minified', () => [digestCode(__dirname), minifierVersion]);
 * const code = cache.remember([source], () => minify(source));
 */
export class DiskCache {
  #maker: string | undefined;

  /** @param identifyMaker The builds and versions of all the code that makes such a result. */
  constructor(
    private readonly kind: string,
    private readonly identifyMaker: () => readonly string[],
    private readonly folder = userFolder,
  ) {}

  /**
   * The stored result for a key, or else a new one. Both are JSON, and the key holds all that is known to decide the
   * result. What turns up only while making it, such as the files that it read, goes in the result for `isCurrent`.
   */
  remember<Result>(
    key: unknown,
    make: () => Result,
    isCurrent: (stored: Result) => boolean = () => true,
  ): Result {
    const name = ownWork(() => this.#nameFor(key));
    const stored = ownWork(() => {
      const bytes = this.#read(name);
      const entry = bytes && (JSON.parse(bytes.toString()) as { result: Result });
      return entry && isCurrent(entry.result) ? entry : undefined;
    });
    if (stored) return stored.result;
    const result = make();
    ownWork(() => this.#write(name, Buffer.from(JSON.stringify({ result }))));
    return result;
  }

  /** Like `remember`, for synchronous work on files: its result holds until a file that it looked at or for changes. */
  rememberWithFiles<Result>(key: unknown, make: () => Result): Result {
    const isCurrent = ({ files }: Watched<Result>) => areUnchanged(files);
    return reuse(this.remember(key, () => watchFiles(make), isCurrent));
  }

  #nameFor(key: unknown): string {
    this.#maker ??= JSON.stringify([FORMAT_VERSION, ...this.identifyMaker()]);
    return `${this.kind}-${digest(this.#maker + JSON.stringify(key))}`;
  }

  #read(name: string): Buffer | undefined {
    const entry = this.folder.read(name);
    const content = entry?.subarray(DIGEST_LENGTH);
    return content && entry?.toString('latin1', 0, DIGEST_LENGTH) === digest(content) ? content : undefined;
  }

  #write(name: string, content: Uint8Array): void {
    this.folder.write(name, [Buffer.from(digest(content)), content]);
  }
}
