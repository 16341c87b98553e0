// Before router 2.3, a layer keeps its mount path only as a regular expression: in Express 4 on the layer,
// and in Express 5 in the closure of a matcher. No public way lists mounts, so the paths are read back.
import { types } from 'node:util';
import { closureOf, parsePath, type PathPart, type PathSyntax } from '@x/scanner';
import type { GivenPath, Layer, Matcher } from '../layers/layer';
import { measureLayer, measureMatcher, measureRegExp, type Measure } from '../layers/private-matchers';
import { mergeOptional } from './merge-optional';
import { readRegExp, splitRegExp } from './read-regexp';
import { spellPath } from './spell-path';

/** One of the paths of a route or a mount. */
export interface LayerPath {
  text: string;
  template: PathPart[] | undefined;
  /** Matches only what the layer takes by this path, and not by another of its paths. */
  measure: Measure;
}

type Keys = NonNullable<Layer['keys']>;

/** The paths of a layer, or nothing where they are in a closure and the inspector is denied. */
export function recoverPaths(layer: Layer): LayerPath[] | undefined {
  if (layer.slash) return [{ text: '/', template: [], measure: () => 0 }];
  const given = flatten(layer.route?.path ?? layer.rawPath ?? []);
  const found = layer.regexp
    ? [classicPaths(layer.regexp, layer.keys ?? [], given)]
    : (layer.matchers ?? []).map((matcher, index) => matcherPaths(layer, matcher, given[index]));
  if (!found.every((each) => each !== undefined)) return undefined;
  const paths = found.flat();
  return paths.map((each) => ({
    ...each,
    measure: (path) => {
      const length = measureLayer(layer, path);
      return paths.length === 1 || each.measure(path) === length ? length : undefined;
    },
  }));
}

function flatten(path: GivenPath): (string | RegExp)[] {
  return Array.isArray(path) ? path.flatMap(flatten) : [path];
}

/** Express 4 joins the paths of an array into one expression, with one list of keys. */
function classicPaths(regexp: RegExp, keys: Keys, given: readonly (string | RegExp)[]): LayerPath[] {
  const branches = given.length === 1 ? [{ regexp, firstGroup: 0 }] : splitRegExp(regexp);
  return branches.flatMap(({ regexp: branch, firstGroup }, index) => {
    const path = branches.length === given.length ? given[index] : undefined;
    const text = typeof path === 'string' ? path : undefined;
    const template = text === undefined ? undefined : parsePath(text, 'classic');
    if (text !== undefined && template)
      return { text, template, measure: (each) => measureRegExp(branch, each) };
    return regexpPaths(branch, keys.slice(firstGroup), 'classic', text);
  });
}

function matcherPaths(layer: Layer, matcher: Matcher, given?: string | RegExp): LayerPath[] | undefined {
  const measure: Measure = (path) => measureMatcher(layer, matcher, path);
  if (typeof given === 'string') return [{ text: given, template: parsePath(given, 'braces'), measure }];
  if (types.isRegExp(given)) return regexpPaths(given, [], 'braces');

  const variables = closureOf(matcher);
  // Found by value, since a bundler may have renamed the variables.
  const values = [...(variables?.values() ?? [])].filter((value) => !types.isProxy(value));
  const regexp = values.find((value) => types.isRegExp(value));
  if (!regexp) return undefined;
  const paths = regexpPaths(regexp, values.find(isKeys) ?? [], 'braces');
  const [longer, shorter, ...more] = paths.map(({ template }) => template);
  const template = longer && shorter && !more.length ? mergeOptional(longer, shorter) : undefined;
  return template ? [{ text: spellPath(template, 'braces'), template, measure }] : paths;
}

function isKeys(value: unknown): value is Keys {
  return Array.isArray(value) && value.every((key) => typeof key === 'object' && 'name' in Object(key));
}

function regexpPaths(regexp: RegExp, keys: Keys, syntax: PathSyntax, text = String(regexp)): LayerPath[] {
  const readings = readRegExp(regexp, keys);
  if (!readings) return [{ text, template: undefined, measure: (path) => measureRegExp(regexp, path) }];
  return readings.map((reading) => ({
    text: spellPath(reading.template, syntax),
    template: reading.template,
    measure: (path) => measureRegExp(reading.regexp, path),
  }));
}
