import type { InputLocation, Route, RouteFacts } from '@x/scanner';

export interface KnownInput {
  in: InputLocation;
  name: string;
}

/** The inputs that the path or some source has already named. A comment can describe these, and no others. */
export function knownInputs(route: Route, facts: readonly RouteFacts[]): KnownInput[] {
  const stated = (['query', 'body', 'header'] as const).flatMap((location) =>
    facts
      .flatMap(({ inputs }) => Object.keys(inputs?.[location]?.properties ?? {}))
      .map((name) => ({ in: location, name })),
  );
  return [...parameterNames(route.template ?? []).map((name) => ({ in: 'path' as const, name })), ...stated];
}

function parameterNames(parts: NonNullable<Route['template']>): string[] {
  return parts.flatMap((part) => {
    if (part.type === 'text') return [];
    return part.type === 'optional' ? parameterNames(part.parts) : [part.name];
  });
}
