import { join, relative, resolve, sep } from 'node:path';
import { parseTsconfig } from 'get-tsconfig';
import { orElse } from '../files';
import { resolveSource } from './resolve-source';

const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'lib'];

/** The file that a project's path stands for. Compiled output may be stale or missing, so its source is taken. */
export function sourceOf(folder: string, path: string): string | undefined {
  const target = resolve(folder, path);
  const options = orElse(undefined, () => parseTsconfig(join(folder, 'tsconfig.json')).compilerOptions);
  const outputs = [options?.outDir ?? [], OUTPUT_FOLDERS].flat().map((each) => resolve(folder, each));
  const roots = [options?.rootDir ?? [], 'src', '.'].flat().map((each) => resolve(folder, each));

  const sources = outputs
    .filter((output) => (target + sep).startsWith(output + sep))
    // `lib` is as often written by hand, and then the file of that name above it is another one.
    .flatMap((output) =>
      roots
        .filter((root) => root !== folder || output !== join(folder, 'lib'))
        .map((root) => join(root, relative(output, target))),
    );
  const found = [...sources, target].map(resolveSource);
  return found.find(Boolean);
}
