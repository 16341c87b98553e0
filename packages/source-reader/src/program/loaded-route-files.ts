import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { isAppFile } from './is-app-file';

const ADDS_ROUTE = /\.(get|post|put|patch|delete|all|route)\(\s*['"`]\//;

/** The required files of the entry's package that add routes. No import leads to them if the app loads a whole folder. */
export function loadedRouteFiles(entry: string): string[] {
  const folder = (findPackageFolder(dirname(entry)) ?? dirname(entry)) + sep;
  return Object.keys(require.cache).filter(
    (file) =>
      file.startsWith(folder) &&
      isAppFile(file) &&
      /\.[cm]?[jt]sx?$/.test(file) &&
      existsSync(file) &&
      ADDS_ROUTE.test(readFileSync(file, 'utf8')),
  );
}

function findPackageFolder(folder: string): string | undefined {
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(folder) === folder ? undefined : findPackageFolder(dirname(folder));
}
