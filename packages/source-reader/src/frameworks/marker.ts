import type { Route } from '@x/scanner';
import { toPlain } from '../evaluation/members';
import { Opaque, type Value } from '../evaluation/values';
import { describeSchema } from '../schemas/read-shape';

/** Whether a value is a `tool()` or `@Tool()` of one of the adapters. */
export function isMarker(value: Value): value is Opaque {
  return value instanceof Opaque && /^@x\/\w+-adapter$/.test(value.origin) && /^[tT]ool$/.test(value.name);
}

/** What the markers among these values say. A later one wins. */
export function readMarker(values: readonly Value[]): Pick<Route, 'marker'> {
  const markers = values.filter(isMarker).map(({ args }) => toPlain(args[0], describeSchema));
  return markers.length ? { marker: Object.assign({}, ...markers) as object } : {};
}
