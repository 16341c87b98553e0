import { parsePath, type Route } from '@x/scanner';
import type { HttpAdapter } from '../app/container';

type PlatformPath = Pick<Route, 'path' | 'template'>;

// A parameter with its pattern, an escaped colon, a final wildcard, or a character that is plain text to Fastify.
const FASTIFY_TOKEN = /::|:\w+(?:\((?:\\.|[^()\\]|\((?:\\.|[^()\\])*\))*\))?\??|[?+()[\]{}|^$\\]/g;

/** A path as the platform is given it, and what it means there. */
export function platformPath(httpAdapter: HttpAdapter, path: string): PlatformPath {
  return httpAdapter.getType() === 'fastify' ? fastifyPath(path) : expressPath(httpAdapter, path);
}

function expressPath(httpAdapter: HttpAdapter, written: string): PlatformPath {
  try {
    // Turns the wildcards of Express 4 into those of Express 5.
    const path = httpAdapter.normalizePath?.(written) ?? written;
    return { path, template: parsePath(path, 'braces') };
  } catch {
    return { path: written, template: undefined };
  }
}

function fastifyPath(path: string): PlatformPath {
  const classic = path.replace(FASTIFY_TOKEN, (token) => {
    if (token === '::') return '\\:';
    return token.startsWith(':') ? token : `\\${token}`;
  });
  const template = parsePath(classic.replace(/\*$/, ''), 'classic');
  // Fastify calls its wildcard `*`. It gets the name that Nest gives one on Express.
  const name = /:path\b/.test(path) ? 'rest' : 'path';
  if (path.endsWith('*')) template?.push({ type: 'optional', parts: [{ type: 'wildcard', name }] });
  return { path, template };
}
