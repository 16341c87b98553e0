import { dirname, isAbsolute, relative, resolve } from 'node:path';
import ts from 'typescript';
import type { Library } from '../evaluation/evaluation';
import { dig } from '../evaluation/members';
import { flatten, textOf, UNKNOWN } from '../evaluation/values';

const PACKAGES = /^(glob|fast-glob|globby|tinyglobby)$/;
const DISK_STEPS = 2000;

/** `glob.sync('routes/*.js')`, with which an app lists its route files. */
export const filePatternLibrary: Library = ({ origin, name, args: [given, options] }, { run }) => {
  if (!PACKAGES.test(origin) || !/^((glob(by)?)?[sS]ync|glob(by)?|)$/.test(name)) return undefined;
  run.step(DISK_STEPS);
  const patterns = flatten(given).map(textOf);
  const cwd = dig(options, 'cwd') === undefined ? '.' : textOf(dig(options, 'cwd'));
  if (cwd === undefined || !patterns.every((each) => each !== undefined)) return UNKNOWN;
  const folder = resolve(run.modules.projectFolder, cwd);
  const ignored = flatten(dig(options, 'ignore') ?? []).flatMap((each) => textOf(each) ?? []);
  const isWhole = dig(options, 'absolute') === true || patterns.some((each) => isAbsolute(each));
  return matchFiles(folder, patterns, ignored, run.modules.projectFolder).map((file) =>
    isWhole ? file : relative(folder, file),
  );
};

/** The files that match, as long as they lie near the project. */
export function matchFiles(
  folder: string,
  patterns: readonly string[],
  ignored: readonly string[],
  project: string,
): string[] {
  const wanted = patterns
    .flatMap(withoutBraces)
    .map((pattern) => resolve(folder, pattern))
    .filter((pattern) => pattern.startsWith(dirname(project)) && pattern.split('*').length < 8);
  return wanted.length
    ? ts.sys.readDirectory(folder, undefined, ['**/node_modules', ...ignored], wanted, 12).sort()
    : [];
}

function withoutBraces(pattern: string): string[] {
  const [, start, choices, end = ''] = /^(.*)[{(]([^{}()]*)[})]([^{}()]*)$/.exec(pattern) ?? [];
  return choices?.split(/[,|]/).map((each) => `${start?.replace(/[@+]$/, '')}${each}${end}`) ?? [pattern];
}
