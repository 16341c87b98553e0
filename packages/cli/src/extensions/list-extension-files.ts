import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import type { ExtensionFile, Warn } from './extension';

const MAX_DEPTH = 8;
const MANIFEST = 'module.json';
const SKIPPED = /^[._]|^node_modules$|\.d\.[cm]?ts$|\.(test|spec)\./;
const META = /^(.+)_meta\.ya?ml$/;
const CODE = /^(.+)\.[cm]?[jt]s$/;

/** The files of a folder that modules come from, in a fixed order. Links are not followed. */
export function listExtensionFiles(root: string, warn: Warn): ExtensionFile[] {
  function listFolder(segments: readonly string[]): ExtensionFile[] {
    const folder = join(root, ...segments);
    const entries = readFolder(folder, warn).filter(({ name }) => !SKIPPED.test(name));
    const names = new Set(entries.map(({ name }) => name));
    // The rest of such a folder belongs to its executable, and may be a script that must not be imported.
    if (names.has(MANIFEST)) {
      return [{ kind: 'executable', path: join(folder, MANIFEST), segments, metaFiles: [] }];
    }

    const stems = new Set([...names].map((name) => CODE.exec(name)?.[1]));
    for (const name of names) {
      const stem = META.exec(name)?.[1];
      if (stem && !stems.has(stem))
        warn(`${join(folder, name)} has no effect without ${stem}.ts or ${stem}.js.`);
    }

    return entries.flatMap((entry): ExtensionFile[] => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (segments.length < MAX_DEPTH) return listFolder([...segments, entry.name]);
        warn(`${path} is not read, as it is more than ${MAX_DEPTH} folders deep.`);
      }
      const stem = entry.isFile() ? CODE.exec(entry.name)?.[1] : undefined;
      if (stem === undefined) return [];
      const metaFiles = [...names]
        .filter((name) => META.exec(name)?.[1] === stem)
        .map((name) => join(folder, name));
      return [{ kind: 'code', path, segments: [...segments, stem], metaFiles }];
    });
  }
  return listFolder([]);
}

export function readFolder(folder: string, warn: Warn): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    warn(`${folder} cannot be read: ${(error as Error).message}`);
    return [];
  }
}
