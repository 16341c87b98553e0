import { join } from 'node:path';
import { isFile } from '../files';

/** TypeScript first, since JavaScript of the same name is its output. */
const EXTENSIONS = ['.ts', '.mts', '.cts', '.tsx', '.js', '.mjs', '.cjs', '.jsx'];

export const SOURCE_EXTENSION = /\.([cm]?[jt]s|[jt]sx)$/;

/** The source file that a path means, with its extension left out or spelled as the compiled file's. */
export function resolveFile(path: string): string | undefined {
  const typescript = path.replace(/\.([cm]?)js(x?)$/, '.$1ts$2');
  const stem = path.replace(SOURCE_EXTENSION, '');
  const isScript = SOURCE_EXTENSION.test(path) || !/\.\w+$/.test(path);
  const exact = isScript ? [typescript, path] : [];
  return [...exact, ...EXTENSIONS.map((extension) => stem + extension)].find(isFile);
}

/** As `resolveFile`, and a folder means its index. */
export function resolveSource(path: string): string | undefined {
  return resolveFile(path) ?? resolveFile(join(path, 'index'));
}
