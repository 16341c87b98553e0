import { parseClassicPath } from './parse-classic-path';
import type { PathPart } from './path-part';

// An escaped colon, a parameter with its pattern, or a character that is plain text to Fastify.
const TOKEN = /::|:\w+(?:\((?:\\.|[^()\\]|\((?:\\.|[^()\\])*\))*\))?\??|[?+()[\]{}|^$\\]/g;

/** Parses the paths of Fastify, which differ from Express 4's in what is plain text, and in the wildcard. */
export function parseFastifyPath(path: string): PathPart[] | undefined {
  const classic = path.replace(TOKEN, (token) => {
    if (token === '::') return '\\:';
    return token.startsWith(':') ? token : `\\${token}`;
  });
  const template = parseClassicPath(classic.replace(/\*$/, ''));
  // Fastify calls its wildcard `*`, which clients refuse as the name of an argument.
  const name = /:path\b/.test(path) ? 'rest' : 'path';
  if (path.endsWith('*')) template?.push({ type: 'optional', parts: [{ type: 'wildcard', name }] });
  return template;
}
