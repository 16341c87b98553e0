import { readRegExp } from './read-regexp';
import { spellPath } from './spell-path';

const read = (regexp) => readRegExp(regexp, [])?.map(({ template }) => spellPath(template, 'classic'));

describe('readRegExp', () => {
  it.each([
    [/^\/health\/?$/i, ['/health']],
    [/\/feed\.xml/, ['/feed.xml']],
    [/^\/commits\/(\w+)(?:\.\.(\w+))?$/, ['/commits/:0(\\w+)(..:1(\\w+))?']],
    [/^\/users\/(?<id>[^/]+)(\/edit)?$/, ['/users/:id(/edit)?']],
    [/^\/files\/(.+)$/, ['/files/*']],
    [/^\/(?:a|b)\/(?:c|d)$/, ['/a/c', '/a/d', '/b/c', '/b/d']],
  ])('reads %s', (regexp, paths) => expect(read(regexp)).toEqual(paths));

  it.each([
    /.*fly$/,
    /a/,
    /^\/ab+c/,
    /^\/v\d/,
    /^\/(?!api).*/,
    /^\/(a)\1/,
    new RegExp(`/${'(?:a|b)'.repeat(40)}`),
  ])('gives nothing for %s', (regexp) => expect(read(regexp)).toBeUndefined());
});
