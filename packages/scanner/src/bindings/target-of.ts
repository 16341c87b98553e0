import type { Binding } from '../binding';

export interface RouteTarget {
  kind: 'route';
  method: string;
  path: string;
}

export interface CodeTarget {
  kind: 'code';
  /** Nothing for a bare `Class.method`. */
  specifier: string | undefined;
  exportName: string;
  member: string | undefined;
}

const ROUTE = /^([a-z-]+) +(\S.*|)$/is;
const CODE = /^(?:(.+):)?([\p{ID_Start}_$][\p{ID_Continue}$]*)(?:\.([\p{ID_Start}_$][\p{ID_Continue}$]*))?$/u;

/** Code that `metadata` gives a method and a path is a route's handler, which only a request can run. */
export function targetOf({ target, metadata = {} }: Binding): RouteTarget | CodeTarget | undefined {
  const [, stated = metadata.http_method, path = metadata.url_path ?? metadata.http_path] =
    ROUTE.exec(target) ?? [];
  if (typeof stated === 'string' && typeof path === 'string') {
    return { kind: 'route', method: stated.toUpperCase(), path };
  }
  const [, specifier, exportName, member] = CODE.exec(target) ?? [];
  return exportName && (specifier ?? member) ? { kind: 'code', specifier, exportName, member } : undefined;
}
