import { readDataFile } from '@x/core/internal';
import type { AppFunction, Route, ScanWarning } from '../adapter';
import { closureOf } from '../closures/closure-of';
import { peek } from '../live/peek';
import type { RouteFacts } from '../route-facts';
import { isDocument } from './is-document';
import { openApiReader } from './open-api-reader';

const MAX_BYTES = 64 * 1024 * 1024;

/** The documents that express-openapi-validator checks requests with. It keeps its options in a closure. */
export function findEnforcedDocuments(functions: readonly AppFunction[], warnings: ScanWarning[]): object[] {
  const validators = new Set(functions.filter((fn) => peek(fn, 'name') === 'requestMiddleware'));
  return [...validators].flatMap((fn) => {
    const given = peek(peek(closureOf(fn)?.get('self'), 'options'), 'apiSpec');
    try {
      const document = typeof given === 'string' ? readDataFile(given, { maxBytes: MAX_BYTES }).value : given;
      return isDocument(document) ? [document] : [];
    } catch (error) {
      warnings.push({
        message: `The document of express-openapi-validator is not used. ${(error as Error).message}`,
      });
      return [];
    }
  });
}

/**
 * What a document that the app enforces says of each route: its inputs are a validator's. It names no route, as
 * the IDs of released tools did not come from it.
 */
export function readEnforcedDocument(document: object, routes: readonly Route[]): Map<Route, RouteFacts[]> {
  const { facts } = openApiReader(document)(routes, '');
  const split = ({ inputs, bodyType, ...notes }: RouteFacts): RouteFacts[] => [
    { source: 'validator', inputs, bodyType },
    { ...notes, name: undefined },
  ];
  return new Map([...facts].map(([route, said]) => [route, said.flatMap(split)]));
}
