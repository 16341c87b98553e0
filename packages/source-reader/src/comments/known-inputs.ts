import type { JsonSchema } from '@x/core';
import type { InputLocation, Route, RouteFacts } from '@x/scanner';

export interface KnownInput {
  in: InputLocation;
  name: string;
  type: JsonSchema['type'];
}

/** The inputs that the path or some source has already named. A comment can describe these, and no others. */
export function knownInputs(route: Route, facts: readonly RouteFacts[]): KnownInput[] {
  const stated = (location: InputLocation): KnownInput[] =>
    facts
      .flatMap(({ inputs }) => Object.entries(inputs?.[location]?.properties ?? {}))
      .map(([name, { type }]) => ({ in: location, name, type }));
  const inPath = parameterNames(route.template ?? []).map(
    (name): KnownInput =>
      stated('path').find((input) => input.name === name) ?? { in: 'path', name, type: 'string' },
  );
  return [...inPath, ...stated('body'), ...stated('query'), ...stated('header')];
}

function parameterNames(parts: NonNullable<Route['template']>): string[] {
  return parts.flatMap((part) => {
    if (part.type === 'text') return [];
    return part.type === 'optional' ? parameterNames(part.parts) : [part.name];
  });
}
