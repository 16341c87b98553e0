import { parse, type Token } from 'path-to-regexp';
import { parseClassicPath } from './parse-classic-path';
import { parseFastifyPath } from './parse-fastify-path';
import { parseHonoPath } from './parse-hono-path';
import type { PathPart } from './path-part';

/**
 * - `braces`, as in Express 5: `/users/:id{.:format}`, `/files/*path`.
 * - `classic`, as in Express 4: `/users/:id(\\d+)`, `/posts/:page?`, `/files/*`.
 * - `fastify`: as `classic`, but `::` is a colon, and a final `*` is a parameter named `path`.
 */
export type PathSyntax = 'braces' | 'classic' | 'fastify';

/**
 * Parses a path. It gives nothing for a pattern that no template can stand for, such as `/ab+c`.
 *
 * @example
 * parsePath('/users/:id', 'braces'); // [{ type: 'text', value: '/users/' }, { type: 'param', name: 'id' }]
 */
export function parsePath(path: string, syntax: PathSyntax): PathPart[] | undefined;
/** Also in Hono's syntax: `/users/:id{[0-9]+}`, `/posts/:page?`, `/files/*`. */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- a program may list every `PathSyntax`, so it cannot grow
export function parsePath(path: string, syntax: PathSyntax | 'hono'): PathPart[] | undefined;
export function parsePath(path: string, syntax: PathSyntax | 'hono'): PathPart[] | undefined {
  if (syntax === 'classic') return parseClassicPath(path);
  if (syntax === 'fastify') return parseFastifyPath(path);
  if (syntax === 'hono') return parseHonoPath(path);
  try {
    return parse(path).tokens.map(fromToken);
  } catch {
    return undefined;
  }
}

function fromToken(token: Token): PathPart {
  return token.type === 'group' ? { type: 'optional', parts: token.tokens.map(fromToken) } : token;
}
