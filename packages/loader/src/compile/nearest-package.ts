import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface Package {
  folder: string;
  manifest: {
    name?: string;
    version?: string;
    type?: string;
    scripts?: Record<string, string>;
    prisma?: { schema?: string };
    dependencies?: Record<string, string>;
    devDependencies?: Record<string, string>;
  };
}

const byFolder = new Map<string, Package | undefined>();

/** The package that a file or folder lies in. */
export function nearestPackage(path: string): Package | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  if (!byFolder.has(folder)) byFolder.set(folder, packageAt(folder) ?? nearestPackage(folder));
  return byFolder.get(folder);
}

function packageAt(folder: string): Package | undefined {
  const file = join(folder, 'package.json');
  if (!existsSync(file)) return undefined;
  try {
    return { folder, manifest: JSON.parse(readFileSync(file, 'utf8').trim()) as Package['manifest'] };
  } catch (cause) {
    throw new SyntaxError(`${file} is not valid JSON.`, { cause });
  }
}
