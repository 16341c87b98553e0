import { parsePath, type Route } from '@x/scanner';
import type { HttpAdapter } from '../app/container';

type PlatformPath = Pick<Route, 'path' | 'template'>;

/** A path as the platform is given it, and what it means there. */
export function platformPath(httpAdapter: HttpAdapter, path: string): PlatformPath {
  if (httpAdapter.getType() === 'fastify') return { path, template: parsePath(path, 'fastify') };
  return expressPath(httpAdapter, path);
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
