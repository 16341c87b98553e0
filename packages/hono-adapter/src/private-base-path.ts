import type { HonoApp } from './hono-app';

/** What `basePath()` set, with no slash at the end. Hono has no getter, and an app may have no route to ask. */
export function privateBasePath(app: HonoApp): string {
  return ((app as { _basePath?: string })._basePath ?? '').replace(/\/$/, '');
}
