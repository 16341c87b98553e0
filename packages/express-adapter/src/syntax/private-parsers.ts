// Express and body-parser keep the parser that their options come to, and have no public way to run it
// short of a request.
import { closureOf, type AppFunction, type FieldParser } from '@x/scanner';
import type { ExpressApp } from '../express-app';
import { peekAtRouter } from '../layers/peek-at-router';
import { unwrapHandle } from '../layers/unwrap-handle';

type QueryMiddleware = (req: { url: string; query?: unknown }, res: object, next: () => void) => void;

/** Express 4 parses once, in the outermost app's first layer. Express 5 asks the app that has the route. */
export function queryParserOf(outermost: ExpressApp, owner: ExpressApp): FieldParser | undefined {
  const first = 'lazyrouter' in outermost ? peekAtRouter(outermost)?.stack[0] : undefined;
  if (first?.name !== 'query') {
    return (owner as { settings?: Record<string, FieldParser | undefined> }).settings?.['query parser fn'];
  }
  return (text) => {
    const req: Parameters<QueryMiddleware>[0] = { url: `/?${text}` };
    (unwrapHandle(first) as QueryMiddleware)(req, {}, () => undefined);
    return req.query;
  };
}

/** The parser inside `express.urlencoded()`. */
export function formParserOf(middleware: AppFunction): FieldParser | undefined {
  const parse = closureOf(middleware)?.get('parse');
  if (typeof parse !== 'function') return undefined;
  return (text) => (parse as (text: string, charset: string) => unknown)(text, 'utf-8');
}
