import type { ListedOperation } from './list-operations';
import { outlineOfPath } from './path-outline';

/**
 * Where the app has a document's paths, if not where its servers say: a proxy may strip a prefix, and many
 * a document leaves out where its router is mounted. It names a place only where no other comes close.
 *
 * @param routeKeys the method and outline of each route, such as `GET /api/pets/{}`
 */
export function findMount(
  operations: readonly ListedOperation[],
  routeKeys: ReadonlySet<string>,
): string | undefined {
  const fitsAsStated = operations.filter(({ method, path, prefixes }) =>
    prefixes.some((prefix) => routeKeys.has(`${method} ${outlineOfPath(prefix + path).text}`)),
  ).length;
  if (fitsAsStated * 2 > operations.length) return undefined;

  const fits = new Map<string, number>();
  for (const { method, path, prefixes } of operations) {
    const { text } = outlineOfPath(path);
    for (const key of routeKeys) {
      if (!key.startsWith(`${method} `) || !key.endsWith(text)) continue;
      const mount = key.slice(method.length + 1, key.length - text.length);
      // A document for /v2 says nothing about /v1.
      const agrees = prefixes.some((prefix) => prefix.endsWith(mount) || mount.endsWith(prefix));
      if (agrees && !mount.includes('{}')) fits.set(mount, (fits.get(mount) ?? 0) + 1);
    }
  }
  const [[mount, best] = ['', 0], [, second] = ['', 0]] = [...fits].sort(([, a], [, b]) => b - a);
  // One path that ends like another is chance, unless it is the whole path.
  const isEnough = best * 2 > operations.length && (best > 1 || mount === '');
  return isEnough && best >= 2 * Math.max(second, fitsAsStated) ? mount : undefined;
}
