import { DEFAULT_ANNOTATIONS, type Annotations } from '../module/annotations';

/** The annotations that are shown, in order, each with its name in the text. */
const SHOWN = [
  ['readonly', 'readonly'],
  ['destructive', 'destructive'],
  ['idempotent', 'idempotent'],
  ['requiresApproval', 'requires_approval'],
  ['openWorld', 'open_world'],
  ['streaming', 'streaming'],
  ['cacheable', 'cacheable'],
  ['cacheTtl', 'cache_ttl'],
  ['cacheKeyFields', 'cache_key_fields'],
  ['paginated', 'paginated'],
  ['paginationStyle', 'pagination_style'],
] as const;

const DESTRUCTIVE = 'WARNING: DESTRUCTIVE - This tool may delete or overwrite data for good.';
const NEEDS_APPROVAL = 'REQUIRES APPROVAL: A person has to confirm each call before it runs.';
const EXTRA_PREFIX = 'mcp_';

/** Annotations as text to end a description with, for formats that have no field for them. */
export function annotationSuffix(annotations: Annotations): string {
  const warnings = [annotations.destructive && DESTRUCTIVE, annotations.requiresApproval && NEEDS_APPROVAL];
  const facts = [changedValues(annotations), ...extraLines(annotations)];
  return [warnings, facts]
    .map((lines) => lines.filter(Boolean).join('\n'))
    .map((paragraph) => paragraph && `\n\n${paragraph}`)
    .join('');
}

function changedValues(annotations: Annotations): string {
  const pairs = SHOWN.filter(([key]) => annotations[key] !== DEFAULT_ANNOTATIONS[key]).map(([key, name]) => {
    const value = annotations[key];
    return `${name}=${Array.isArray(value) ? `[${value.join(',')}]` : String(value)}`;
  });
  return pairs.length ? `[Annotations: ${pairs.join(', ')}]` : '';
}

function extraLines({ extra }: Annotations): string[] {
  return Object.keys(extra)
    .filter((key) => key.startsWith(EXTRA_PREFIX) && typeof extra[key] === 'string')
    .sort()
    .map((key) => `${key.slice(EXTRA_PREFIX.length)}: ${String(extra[key])}`);
}
