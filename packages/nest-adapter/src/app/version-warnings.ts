import type { ScanWarning } from '@x/scanner';
import type { HttpAdapter } from './container';

const TOO_OLD =
  'x-scan supports Nest 11 and 12, and this app runs on an older one, so tools may be missing or wrong. ' +
  'Upgrade the @nestjs packages.';

/** An app does not tell its version, but Nest 11 gave every HTTP adapter `normalizePath`. */
export function versionWarnings(httpAdapter: HttpAdapter | null | undefined): ScanWarning[] {
  return httpAdapter && !httpAdapter.normalizePath ? [{ message: TOO_OLD }] : [];
}
