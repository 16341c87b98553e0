import type { Route } from '@x/scanner';
import type { Evaluation } from '../evaluation/evaluation';
import { toPlain } from '../evaluation/members';
import { Opaque, type Value } from '../evaluation/values';

/** Whether a value is a `tool()` or `@Tool()` of one of the adapters. */
export function isMarker(value: Value): value is Opaque {
  return value instanceof Opaque && /^@x\/\w+-adapter$/.test(value.origin) && /^[tT]ool$/.test(value.name);
}

/** What the markers among these values say. A later one wins. */
export function readMarker(values: readonly Value[], _run: Evaluation): Pick<Route, 'marker'> {
  const markers = values.filter(isMarker).map(({ args }) => toPlain(args[0]));
  return markers.length ? { marker: Object.assign({}, ...markers) as object } : {};
}
