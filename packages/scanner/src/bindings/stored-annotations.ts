import type { Annotations } from '@x/core';

/** apcore's name for each annotation, and the value that goes without saying. */
export const STORED_ANNOTATIONS = {
  readonly: ['readonly', false],
  destructive: ['destructive', false],
  idempotent: ['idempotent', false],
  requiresApproval: ['requires_approval', false],
  openWorld: ['open_world', true],
  streaming: ['streaming', false],
  background: ['background', false],
  cacheable: ['cacheable', false],
  cacheTtl: ['cache_ttl', 0],
  cacheKeyFields: ['cache_key_fields', null],
  paginated: ['paginated', false],
  paginationStyle: ['pagination_style', 'cursor'],
  discoverable: ['discoverable', true],
} as const satisfies Record<Exclude<keyof Annotations, 'extra'>, [string, unknown]>;

type Name = keyof typeof STORED_ANNOTATIONS;

const NAMES = Object.keys(STORED_ANNOTATIONS) as Name[];

/** Old releases of apcore's toolkit wrote the names in camel case. */
function annotationNamed(key: string): Name | undefined {
  return NAMES.find((name) => key === name || key === STORED_ANNOTATIONS[name][0]);
}

export function writeAnnotations(annotations: Annotations): Record<string, unknown> {
  const unusual = NAMES.filter((name) => annotations[name] !== STORED_ANNOTATIONS[name][1]);
  return {
    ...Object.fromEntries(unusual.map((name) => [STORED_ANNOTATIONS[name][0], annotations[name]])),
    ...(Object.keys(annotations.extra).length && { extra: annotations.extra }),
  };
}

/** Keys that are not annotations are collected in `extra`. */
export function readAnnotations({ extra, ...stored }: Record<string, unknown>): Partial<Annotations> {
  const given = Object.entries(stored).filter(([, value]) => value !== null);
  const known = NAMES.flatMap((name) =>
    given.filter(([key]) => annotationNamed(key) === name).map(([, value]) => [name, value] as const),
  );
  const unknown = given.filter(([key]) => !annotationNamed(key));
  return { ...Object.fromEntries(known), extra: { ...(extra as object), ...Object.fromEntries(unknown) } };
}
