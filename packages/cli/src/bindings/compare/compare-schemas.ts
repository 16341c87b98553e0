import type { JsonSchema } from '@x/core';
import { findDelimiter, readStyle } from '@x/core/internal';
import { isSame, memberOf, oneLine } from '../data/plain-data';

export interface Difference {
  text: string;
  /** A call that worked may now fail, or a caller may miss something in the result. */
  breaks: boolean;
}

type Side = 'input' | 'output';

const WORDING = /^(title|description|examples?|deprecated|x-.*|\$comment|\$schema)$/;
const NESTED = ['properties', 'required', 'items', '$defs'];
const UNION = ['anyOf', 'oneOf'];

/** What changed in a schema. An input breaks callers by taking less, and an output by promising less. */
export function compareSchemas(before: JsonSchema, after: JsonSchema, side: Side, at = ''): Difference[] {
  if (isSame(before, after)) return [];
  const label = `${side} ${at}`.trim();
  if (side === 'input' && takesOldSpelling(before, after)) {
    return [
      {
        text: `${label}: it is offered as ${oneLine(after.type)}, and still takes ${oneLine(before.type)}`,
        breaks: false,
      },
    ];
  }
  const [narrow, wide] = side === 'input' ? [before, after] : [after, before];
  if (UNION.some((keyword) => !isSame(before[keyword], after[keyword]))) {
    const fits = (each: JsonSchema, other: JsonSchema): boolean =>
      !(side === 'input' ? compareSchemas(each, other, side) : compareSchemas(other, each, side)).some(
        ({ breaks }) => breaks,
      );
    const breaks = !branchesOf(narrow).every((each) => branchesOf(wide).some((other) => fits(each, other)));
    return [{ text: `${label}: its alternatives changed`, breaks }];
  }

  const shown = (value: unknown): string => (value === undefined ? 'none' : oneLine(value));
  const own = keysOf(before, after)
    .filter((keyword) => !NESTED.includes(keyword) && !isSame(before[keyword], after[keyword]))
    .map((keyword) =>
      WORDING.test(keyword)
        ? { text: `${label}: its ${keyword} changed`, breaks: false }
        : {
            text: `${label}: ${keyword} was ${shown(before[keyword])}, is ${shown(after[keyword])}`,
            breaks: !admits(keyword, narrow[keyword], wide[keyword]),
          },
    );
  const inner = (holder: unknown, name: string): JsonSchema => (memberOf(holder, name) ?? {}) as JsonSchema;
  return [
    ...own,
    ...keysOf(before.properties, after.properties).flatMap((name) =>
      compareField(before, after, side, at, name),
    ),
    ...compareSchemas(inner(before, 'items'), inner(after, 'items'), side, `${at}[]`),
    ...Object.keys(before.$defs ?? {})
      .filter((name) => memberOf(after.$defs, name))
      .flatMap((name) => compareSchemas(inner(before.$defs, name), inner(after.$defs, name), side, name)),
  ];
}

/** A 64-bit ID still takes a number, and a delimited list the text that a caller has joined. */
function takesOldSpelling(before: JsonSchema, after: JsonSchema): boolean {
  if (before.type === 'integer') return after.type === 'string' && after.format === 'int64';
  return before.type === 'string' && after.type === 'array' && findDelimiter(readStyle(after)) !== undefined;
}

function compareField(
  before: JsonSchema,
  after: JsonSchema,
  side: Side,
  at: string,
  name: string,
): Difference[] {
  const place = at ? `${at}.${name}` : name;
  const [was, is] = [before, after].map(
    ({ properties }) => memberOf(properties, name) as JsonSchema | undefined,
  );
  const [wasRequired, isRequired] = [before, after].map(({ required }) => required?.includes(name) ?? false);
  const say = (text: string, breaks: boolean): Difference[] => [{ text: `${side} ${place} ${text}`, breaks }];
  if (is === undefined) return say('is gone', true);
  if (was === undefined)
    return isRequired && side === 'input' ? say('is new, and required', true) : say('is new', false);
  const presence = isRequired
    ? say('is now required', side === 'input')
    : say('is now optional', side === 'output');
  return [...(wasRequired === isRequired ? [] : presence), ...compareSchemas(was, is, side, place)];
}

/** Whether all that a keyword's first value lets through, its second does too. In doubt, it does not. */
function admits(keyword: string, narrow: unknown, wide: unknown): boolean {
  if (keyword === 'default') return false;
  if (wide === undefined) return true;
  if (keyword === 'additionalProperties') return wide === true || narrow === false;
  if (narrow === undefined) return false;
  if (/^(min|exclusiveMin)/.test(keyword)) return Number(wide) <= Number(narrow);
  if (/^(max|exclusiveMax)/.test(keyword)) return Number(wide) >= Number(narrow);
  if (keyword !== 'type' && keyword !== 'enum') return false;
  const isAmong = (value: unknown): boolean => [wide].flat().some((each) => isSame(each, value));
  return [narrow]
    .flat()
    .every((each) => isAmong(each) || (keyword === 'type' && each === 'integer' && isAmong('number')));
}

function branchesOf({ anyOf, oneOf, ...shared }: JsonSchema): JsonSchema[] {
  return (anyOf ?? oneOf ?? [{}]).map((branch) => ({ ...shared, ...branch }));
}

function keysOf(before: object = {}, after: object = {}): string[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])];
}
