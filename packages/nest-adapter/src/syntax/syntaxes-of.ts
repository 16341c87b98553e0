import type { FieldSyntaxes } from '@x/scanner';
import type { Platform } from '../app/platform-of';
import { expressQueryParser, fastifyQueryParser } from './private-query-parsers';

/** How the app reads queries and forms. On Express, Nest parses forms with qs and uploads with multer. */
export function syntaxesOf({ name, app }: Platform): FieldSyntaxes {
  return name === 'fastify'
    ? { query: fastifyQueryParser(app) }
    : { query: expressQueryParser(app), urlencoded: 'brackets', multipart: 'brackets' };
}
