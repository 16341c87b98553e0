import type { Route, ToolOptions } from '@x/scanner';
import { dig, toPlain } from '../evaluation/members';
import { isNullish, likely, Opaque, optionsOf, truthOf, type Value } from '../evaluation/values';
import { describeSchema } from '../schemas/read-shape';

/** The `tool()` or `@Tool()` of one of the adapters that a value may be. */
function markerIn(value: Value): Opaque | undefined {
  return optionsOf(value)
    .filter((each) => each instanceof Opaque)
    .find(({ origin, name }) => /^@x\/\w+-adapter$/.test(origin) && /^[tT]ool$/.test(name));
}

export function isMarker(value: Value): boolean {
  return markerIn(value) !== undefined;
}

export function hides(value: Value): boolean {
  return readMarker([value]).marker?.hidden === true;
}

/** What the markers among these values say. A later one wins. A safeguard that may be set is taken to be. */
export function readMarker(values: readonly Value[]): Pick<Route, 'marker'> {
  const markers = values.flatMap((value): ToolOptions[] => {
    const marker = markerIn(value);
    if (!marker) return [];
    const options = likely(marker.args[0]);
    const safeguards = ['hidden', 'requiresApproval']
      .filter((key) => !isNullish(dig(options, key)))
      .map((key) => [key, truthOf(dig(options, key)) ?? true] as const);
    return [{ ...(toPlain(options, describeSchema) as ToolOptions), ...Object.fromEntries(safeguards) }];
  });
  return markers.length ? { marker: markers.reduce((all, each) => ({ ...all, ...each })) } : {};
}
