// Express has no public way to ask where a path would go, and `layer.match` writes its result onto the
// layer, where a running request may read it. So the matchers beneath it are called.
import { types } from 'node:util';
import type { Layer, Matcher } from './layer';

/** How many characters of a path something takes, or nothing if it does not match. */
export type Measure = (path: string) => number | undefined;

/** How much of the path the layer takes. */
export function measureLayer(layer: Layer, path: string): number | undefined {
  if (layer.slash) return 0;
  if (layer.regexp) return measureRegExp(layer.regexp, path);
  for (const matcher of layer.matchers ?? []) {
    const length = measureMatcher(layer, matcher, path);
    if (length !== undefined) return length;
  }
  return undefined;
}

export function measureRegExp(regexp: RegExp, path: string): number | undefined {
  const match = (regexp.global || regexp.sticky ? new RegExp(regexp) : regexp).exec(path);
  return match?.[0].length;
}

export function measureMatcher(layer: Layer, matcher: Matcher, path: string): number | undefined {
  // A global RegExp remembers where its last match ended.
  const regexps = [layer.rawPath ?? layer.route?.path].flat().filter((each) => types.isRegExp(each));
  const positions = regexps.map(({ lastIndex }) => lastIndex);
  for (const regexp of regexps) regexp.lastIndex = 0;
  try {
    const match = matcher(path);
    return match ? match.path.length : undefined;
  } catch {
    // A parameter that can't be decoded: the app answers 400, and no route runs.
    return undefined;
  } finally {
    regexps.forEach((regexp, index) => (regexp.lastIndex = positions[index] ?? 0));
  }
}

/** The path that what is mounted sees, once its mount has taken so many characters. */
export function pathBelow(path: string, taken: number | undefined): string | undefined {
  if (taken === undefined) return undefined;
  const rest = path.slice(taken);
  if (rest.startsWith('/')) return rest;
  return rest === '' ? '/' : undefined;
}
