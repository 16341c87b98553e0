import type { RouteFacts } from '@x/scanner';
import type { Handler } from '../app/find-handlers';
import { metadataOf } from '../app/metadata-of';

/** A route's `@ApiTags`, or else its controller's name, which Swagger too writes without `Controller`. */
export function tagFacts({ controller, implementation }: Handler): RouteFacts {
  const tags = [controller, implementation].flatMap((target) => metadataOf(target, 'apiTags') ?? []);
  if (tags.length) return { source: 'openapi', tags: [...new Set(tags)] };
  return { source: 'handler', tags: [controller.name.replace(/(?<=.)Controller$/, '')].filter(Boolean) };
}
