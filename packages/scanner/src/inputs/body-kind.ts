export type BodyKind = 'json' | 'urlencoded' | 'multipart' | 'text' | 'bytes';

/** How a body of this media type is written. */
export function bodyKindOf(mediaType: string): BodyKind {
  if (/([/+]json|\/csp-report)\s*(;|$)/i.test(mediaType)) return 'json';
  if (/^application\/x-www-form-urlencoded/i.test(mediaType)) return 'urlencoded';
  if (/^multipart\//i.test(mediaType)) return 'multipart';
  return /^text\/|[/+-](xml|yaml|ndjson|jsonl|graphql)\s*(;|$)/i.test(mediaType) ? 'text' : 'bytes';
}
