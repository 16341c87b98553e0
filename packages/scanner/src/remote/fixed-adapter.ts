import { ModuleError } from '@x/core';
import type { AppAdapter, RouteTable } from '../adapter';
import type { FieldSyntaxes } from '../field-syntax';
import { UNKNOWN_PARSER } from '../request/encode-fields';

const NO_URL = 'The app is not loaded, so it cannot be called. Start it, and say where with --url.';

/**
 * An adapter for routes that were found without running the app. They can be looked at, and `remoteAdapter`
 * makes them callable.
 *
 * @example
 * scanApp(remoteAdapter(fixedAdapter('express', { routes }), { url: 'http://localhost:3000' }));
 */
export function fixedAdapter(
  framework: string,
  table: RouteTable,
  precedence: AppAdapter['precedence'] = 'order',
  syntaxes: FieldSyntaxes = {},
): AppAdapter {
  return {
    framework,
    precedence,
    listRoutes: () => table,
    revision: () => 0,
    syntaxesOf: () => ({ ...guessSyntaxes(framework), ...syntaxes }),
    dispatch: () => Promise.reject(new ModuleError('CONFIG_INVALID', NO_URL)),
  };
}

/** For a source that cannot ask the app's parsers. Those of Hono are always flat. */
export function guessSyntaxes(framework: string): FieldSyntaxes {
  if (framework === 'hono') return {};
  // Express and Nest read uploads with multer. OpenAPI has an object sent as one JSON part.
  const multipart = framework === 'express' || framework === 'nest' ? 'brackets' : 'flat';
  return { query: UNKNOWN_PARSER, urlencoded: UNKNOWN_PARSER, multipart };
}
