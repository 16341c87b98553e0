import { dirname } from 'node:path';
import { findTsconfig, parseTsconfig, type TsConfigJson, type TsConfigResult } from 'get-tsconfig';

export type CompilerOptions = TsConfigJson.CompilerOptions;

const byFolder = new Map<string, TsConfigResult | undefined>();
const byPath = new Map<string, TsConfigResult>();

/** The nearest `tsconfig.json` or `jsconfig.json` of a file, with everything that it extends. */
export function tsconfigOf(file: string): TsConfigResult | undefined {
  const folder = dirname(file);
  if (!byFolder.has(folder)) {
    const [nearest] = [findTsconfig(folder), findTsconfig(folder, 'jsconfig.json')]
      .filter((path) => path !== undefined)
      .sort((a, b) => dirname(b).length - dirname(a).length);
    byFolder.set(folder, nearest === undefined ? undefined : read(nearest));
  }
  return byFolder.get(folder);
}

function read(path: string): TsConfigResult {
  const tsconfig = byPath.get(path) ?? { path, config: parseTsconfig(path) };
  byPath.set(path, tsconfig);
  return tsconfig;
}
