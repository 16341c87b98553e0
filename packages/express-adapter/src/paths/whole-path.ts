import type { PathPart, Route } from '@x/scanner';
import { pathBelow } from '../layers/private-matchers';
import { joinText } from './join-text';
import type { LayerPath } from './recover-paths';

const SLASH: PathPart = { type: 'text', value: '/' };

/** A route's path with the mounts above it, outermost first. */
export function wholePath(
  mounts: readonly LayerPath[],
  own: LayerPath,
): Pick<Route, 'path' | 'template' | 'matches'> {
  const prefix = mounts.map(({ text }) => text.replace(/\/+$/, '')).join('');
  const lacksSlash = startsWithWildcard(own.template ?? []);
  return {
    path:
      own.text === '/' || own.text === '' ? prefix || '/' : `${prefix}${lacksSlash ? '/' : ''}${own.text}`,
    template: own.template && joinTemplates(mounts, lacksSlash ? [SLASH, ...own.template] : own.template),
    matches: (path) => {
      const rest = mounts.reduce<string | undefined>(
        (left, mount) => left && pathBelow(left, mount.measure(left)),
        path,
      );
      return rest !== undefined && own.measure(rest) !== undefined;
    },
  };
}

/** Whether a path is written so that no request can match it, as `users` is for want of a slash. */
export function isUnreachable({ template }: LayerPath): boolean {
  const first = template?.[0];
  return first?.type === 'param' || (first?.type === 'text' && !first.value.startsWith('/'));
}

function joinTemplates(mounts: readonly LayerPath[], own: readonly PathPart[]): PathPart[] | undefined {
  const prefix: PathPart[] = [];
  for (const { template } of mounts) {
    if (!template) return undefined;
    prefix.push(...withoutEndingSlash(template));
  }
  const isRoot = own.every((part) => part.type === 'text' && part.value === '/');
  const joined = joinText([...prefix, ...(isRoot ? [] : own)]);
  return joined.length ? joined : [SLASH];
}

function withoutEndingSlash(template: readonly PathPart[]): readonly PathPart[] {
  const last = template.at(-1);
  return last?.type === 'text'
    ? template.with(-1, { ...last, value: last.value.replace(/\/+$/, '') })
    : template;
}

/** `*` takes the leading slash along with the rest. */
function startsWithWildcard([first]: readonly PathPart[]): boolean {
  return first?.type === 'optional' ? startsWithWildcard(first.parts) : first?.type === 'wildcard';
}
