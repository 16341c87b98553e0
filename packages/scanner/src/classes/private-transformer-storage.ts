import { createRequire } from 'node:module';
import { types } from 'node:util';
import type { AppFunction } from '../adapter';
import { closureOf } from '../closures/closure-of';
import type { DecoratedClass } from './decorated-class';

// class-transformer exports no way to read what its decorators said. Each copy of it keeps that in a module
// of its own, so the copies that the app has loaded are searched for.

interface Directions {
  toClassOnly?: boolean;
  toPlainOnly?: boolean;
}

export interface Discriminator {
  property: string;
  subTypes: { name: string; value: unknown }[];
}

/** By class, then by property. What is said of the class itself is under `undefined`. */
type Table<Entry> = Map<unknown, Map<string | undefined, Entry>>;

export interface TransformerStorage {
  _typeMetadatas: Table<{ typeFunction?: () => unknown; options?: { discriminator?: Discriminator } }>;
  _transformMetadatas: Table<{ transformFn: AppFunction; options?: Directions }[]>;
  _exposeMetadatas: Table<{ options?: Directions & { name?: string } }>;
  _excludeMetadatas: Table<{ options?: Directions }>;
}

let loaded: TransformerStorage[] = [];

/** The storage of each copy of class-transformer that may have decorated a class. */
export function transformerStorages(type: DecoratedClass): TransformerStorage[] {
  if (!loaded.length) {
    loaded = [...new Set([...cachedStorages(), importedStorage()].filter(isUsedStorage))];
    // A large app has thousands of modules to search, so what was found serves the rest of the scan.
    void Promise.resolve().then(() => (loaded = []));
  }
  if (loaded.length) return loaded;
  // A bundler that hoists modules into one scope leaves the storage in sight of the class.
  return [...(closureOf(type as unknown as AppFunction)?.values() ?? [])]
    .filter((value) => !types.isProxy(value) && Object.hasOwn(Object(value) as object, '_typeMetadatas'))
    .filter(isUsedStorage);
}

interface StorageModule {
  defaultMetadataStorage?: unknown;
}

function cachedStorages(): unknown[] {
  const { cache } = createRequire(process.execPath);
  return Object.keys(cache)
    .filter(
      (file) => file.endsWith('storage.js') && /class-transformer[\\/](cjs[\\/])?storage\.js$/.test(file),
    )
    .map((file) => (cache[file]?.exports as StorageModule | undefined)?.defaultMetadataStorage);
}

/** Bundlers and test runners keep modules out of Node's cache, but they follow this. */
function importedStorage(): unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the app may not have it
    return (require('class-transformer/cjs/storage') as StorageModule).defaultMetadataStorage;
  } catch {
    return undefined;
  }
}

function isUsedStorage(value: unknown): value is TransformerStorage {
  const storage = Object(value) as Partial<TransformerStorage>;
  const { _typeMetadatas, _transformMetadatas, _exposeMetadatas, _excludeMetadatas } = storage;
  return [_typeMetadatas, _transformMetadatas, _exposeMetadatas, _excludeMetadatas].some(
    (table) => table?.size,
  );
}
