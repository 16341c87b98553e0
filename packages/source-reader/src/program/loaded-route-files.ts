import { dirname, sep } from 'node:path';
import ts from 'typescript';
import { isAppFile } from './is-app-file';

const ADDS_ROUTE = /\.(get|post|put|patch|delete|all|route)\(\s*['"`]\//;

/** The required files of the entry's package that add routes. No import leads to them if the app loads a whole folder. */
export function loadedRouteFiles(entry: string): string[] {
  const manifest = ts.findConfigFile(dirname(entry), (path) => ts.sys.fileExists(path), 'package.json');
  const folder = dirname(manifest ?? entry).replaceAll('/', sep) + sep;
  return Object.keys(require.cache).filter(
    (file) =>
      file.startsWith(folder) &&
      isAppFile(file) &&
      /\.[cm]?[jt]sx?$/.test(file) &&
      ADDS_ROUTE.test(ts.sys.readFile(file) ?? ''),
  );
}
