import type { AppRequest } from '@x/scanner';
import { VERSIONING, type Versioning } from '../app/container';

type Headers = Record<string, string>;

/** The headers that ask for a version, or nothing where none can. A URI version needs no header. */
export function versionHeaders(versioning: Versioning, version: string): Headers | undefined {
  switch (versioning.type) {
    case VERSIONING.uri:
      return {};
    case VERSIONING.header:
      return { [versioning.header.toLowerCase()]: version };
    case VERSIONING.mediaType:
      return { accept: `application/json;${versioning.key}${version}` };
    case VERSIONING.custom:
      return headersForExtractor(versioning.extractor, version);
  }
}

/** Nest 11 takes any parameter of `Accept` for a version, so a call that asks for none must carry none. */
export function withoutStrayVersion(request: AppRequest, versioning: Versioning | undefined): AppRequest {
  const { accept } = request.headers;
  if (versioning?.type !== VERSIONING.mediaType || !accept || accept.includes(`;${versioning.key}`)) {
    return request;
  }
  return { ...request, headers: { ...request.headers, accept: accept.replace(/;[^,]*/g, '') } };
}

/** Learns which headers an extractor reads, and keeps the one with which it gives this version first. */
function headersForExtractor(extractor: (request: unknown) => unknown, version: string): Headers | undefined {
  const read = new Set<string>();
  const selects = (given: Headers): boolean => {
    const get = (name: string): string | undefined => {
      read.add(name.toLowerCase());
      return given[name.toLowerCase()];
    };
    const headers = new Proxy(given, {
      get: (_, name) => (typeof name === 'string' ? get(name) : undefined),
    });
    try {
      return [extractor({ headers, get, header: get, query: {}, url: '/' })].flat()[0] === version;
    } catch {
      return false;
    }
  };

  const isDefault = selects({});
  // The set grows while it is walked, as one header may lead the extractor to another.
  for (const name of read) {
    const headers = [{ [name]: version }, { [name]: `v${version}` }].find(selects);
    if (headers) return headers;
  }
  return isDefault ? {} : undefined;
}
