import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const DIST = join(ROOT, 'dist');

/** Every package under packages/ that is not private, with where it is staged and packed. */
export function listPackages() {
  return readdirSync(join(ROOT, 'packages'))
    .filter((id) => existsSync(join(ROOT, 'packages', id, 'package.json')))
    .map((id) => {
      const folder = join(ROOT, 'packages', id);
      const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      return { folder, manifest, staged: join(DIST, id), tarball: join(DIST, `${id}.tgz`) };
    })
    .filter(({ manifest }) => !manifest.private);
}
