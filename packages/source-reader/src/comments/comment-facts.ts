import type { Route, RouteFacts } from '@x/scanner';
import type ts from 'typescript';
import type { FoundSite } from '../sites/find-sites';
import { commentsOnCall, commentsOnDeclaration } from './comment-above';
import { describedInputs } from './described-inputs';
import { documentedNodes } from './documented-nodes';
import { exampleOf } from './example-of';
import { knownInputs } from './known-inputs';
import { parseComment, type ParsedComment } from './parse-comment';
import { proseOf } from './prose-of';

/** Comments with these tags are about a file or a type. */
const FOREIGN_TAG = /^(license|copyright|file|fileoverview|module|typedef)$/;
const DESCRIPTION_TAG = /^(summary|desc|description|apidescription|remarks)$/;

/** What the comments on a route and its handler say. `stated` is what other sources know of its inputs. */
export function commentFacts(
  site: FoundSite,
  route: Route,
  stated: readonly RouteFacts[],
  checker: ts.TypeChecker,
): RouteFacts {
  const comments = [
    ...(site.registration ? commentsOnCall(site.registration) : []),
    ...documentedNodes(site.added, site.handler, checker).flatMap(commentsOnDeclaration),
  ]
    .map(({ lines, isDoc }) => ({ ...parseComment(lines), isDoc }))
    .filter(({ tags }) => !tags.some(({ name }) => FOREIGN_TAG.test(name)))
    .sort((a, b) => Number(isDeliberate(b)) - Number(isDeliberate(a)));
  const tags = comments.flatMap((comment) => comment.tags);
  const known = knownInputs(route, stated);
  const examples = new Set(tags.filter(({ name }) => name === 'example').map(({ text }) => text));
  return {
    source: 'handler',
    description: comments.map(descriptionOf).find(Boolean),
    deprecated: tags.some(({ name }) => name === 'deprecated') || undefined,
    examples: [...examples].flatMap((text) => exampleOf(text, route, known) ?? []),
    inputs: describedInputs(tags, known),
  };
}

function isDeliberate({ isDoc, tags }: ParsedComment & { isDoc: boolean }): boolean {
  return isDoc || tags.length > 0;
}

function descriptionOf({ lead, tags, isDoc }: ParsedComment & { isDoc: boolean }): string | undefined {
  const tagged = tags.flatMap(({ name, text }) => {
    if (DESCRIPTION_TAG.test(name)) return [text];
    // apiDoc's `@api {get} /users/:id Read a user`.
    return name === 'api' && text.startsWith('{') ? [text] : [];
  });
  const parts = [
    proseOf(lead, isDoc || tags.length > 0),
    ...tagged.map((text) => proseOf(text.split('\n'), true)),
  ];
  return [...new Set(parts.filter(Boolean))].join('\n\n') || undefined;
}
