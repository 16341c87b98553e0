import type { ScanWarning } from '@x/scanner';
import type { HonoApp } from '../hono-app';

const TOO_OLD =
  'x-scan supports Hono 4 and 5, and this app runs on an older one, so tools may be missing or wrong. Upgrade hono.';

/** An app does not tell its version, but Hono 4 took away the method `showRoutes`. */
export function versionWarnings(app: HonoApp): ScanWarning[] {
  return 'showRoutes' in app ? [{ message: TOO_OLD }] : [];
}
