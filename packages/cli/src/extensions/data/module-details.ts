import type { Annotations, Example, ModuleDefinition } from '@x/core';
import type { Warn } from '../extension';
import {
  AMOUNT,
  isMapping,
  MAPPING,
  TEXT,
  TEXTS,
  TOGGLE,
  type DataFields,
  type FieldType,
} from './data-fields';

/** What `module.json` and `_meta.yaml` can both say about a module. */
export type ModuleDetails = Partial<
  Pick<
    ModuleDefinition,
    | 'description'
    | 'documentation'
    | 'tags'
    | 'version'
    | 'examples'
    | 'annotations'
    | 'metadata'
    | 'timeoutMs'
  >
>;

const EXAMPLES: FieldType<Example[]> = {
  expected: 'a list whose items have a title and inputs',
  fits: (value): value is Example[] =>
    Array.isArray(value) &&
    value.every((each) => isMapping(each) && TEXT.fits(each.title) && isMapping(each.inputs)),
};

/** Read a file's own keys first, since all that is left over goes into `metadata`, as it does in apcore. */
export function readDetails(fields: DataFields, warn: Warn): ModuleDetails {
  const seconds = fields.optional('timeout', AMOUNT);
  const metadata = fields.optional('metadata', MAPPING);
  return stated({
    description: fields.optional('description', TEXT)?.trim() || undefined,
    documentation: fields.optional('documentation', TEXT),
    tags: fields.optional('tags', TEXTS),
    version: fields.optional('version', { ...TEXT, expected: 'text, such as "1.0.0"' }),
    examples: fields.optional('examples', EXAMPLES),
    annotations: readAnnotations(fields.within('annotations'), warn),
    timeoutMs: seconds && Math.ceil(seconds * 1000),
    metadata: { ...fields.rest(warn), ...metadata },
  });
}

/** Details replace what the code says. Annotations and metadata do so key by key. */
export function withDetails<Target extends ModuleDetails>(target: Target, details: ModuleDetails): Target {
  const extra = { ...target.annotations?.extra, ...details.annotations?.extra };
  return {
    ...target,
    ...details,
    annotations: { ...target.annotations, ...details.annotations, extra },
    metadata: { ...target.metadata, ...details.metadata },
  };
}

function readAnnotations(fields: DataFields, warn: Warn): Partial<Annotations> {
  return stated({
    readonly: fields.optional('readonly', TOGGLE),
    destructive: fields.optional('destructive', TOGGLE),
    idempotent: fields.optional('idempotent', TOGGLE),
    requiresApproval: fields.optional('requires_approval', TOGGLE),
    openWorld: fields.optional('open_world', TOGGLE),
    streaming: fields.optional('streaming', TOGGLE),
    background: fields.optional('background', TOGGLE),
    cacheable: fields.optional('cacheable', TOGGLE),
    cacheTtl: fields.optional('cache_ttl', AMOUNT),
    cacheKeyFields: fields.optional('cache_key_fields', TEXTS),
    paginated: fields.optional('paginated', TOGGLE),
    paginationStyle: fields.optional('pagination_style', TEXT),
    discoverable: fields.optional('discoverable', TOGGLE),
    extra: { ...fields.optional('extra', MAPPING), ...fields.rest(warn) },
  });
}

function stated<Values extends object>(values: Values): Partial<Values> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Values;
}
