import { bodyParserFacts, readBodyParser, type RouteFacts } from '@x/scanner';
import type { HttpAdapter } from '../app/container';
import type { ExpressApp } from '../app/platform-of';

/** What the body parsers of an app on Express take. Nest adds its JSON parser only where the app has none. */
export function parserFacts(httpAdapter: HttpAdapter): RouteFacts[] {
  if (httpAdapter.getType() !== 'express') return [];
  const app = httpAdapter.getInstance() as ExpressApp & { _router?: ExpressApp['router'] };
  // Express 4, which Nest 10 runs on, throws when asked for `router`.
  const { stack = [] } = ('lazyrouter' in app ? app._router : app.router) ?? {};
  const parsers = stack.flatMap(({ handle }) => readBodyParser(handle) ?? []);
  if (!parsers.some(({ kind }) => kind === 'json')) parsers.push({ kind: 'json' });
  // A handler's own decorators say more than a parser that all routes share.
  return bodyParserFacts(parsers, []).map((facts) => ({ ...facts, source: 'path' }));
}
