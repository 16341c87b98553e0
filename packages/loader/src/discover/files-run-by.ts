import { resolve } from 'node:path';
import { isFolder, textAt } from '../files';
import { sourceOf } from './source-of';

const WORD = /[^\s'"[\],]+/g;
const OTHER_SCRIPT = /\b(?:npm:|(?:npm|pnpm|yarn|bun)\s+(?:run\s+)?)([\w:-]+)/g;
const TAKES_OTHER_FILE = /^(-r|--require|--import|--loader|--config|--ignore)$/;

/** The project's files that a shell command runs, also through other package.json scripts. */
export function filesRunBy(command: string, folder: string, scripts: unknown, seen: string[] = []): string[] {
  const steps = command.split(/&&|;/).map((step) => {
    const named = namedIn(step, folder);
    if (named.length) return named;
    return [...step.matchAll(OTHER_SCRIPT)]
      .map(([, name = '']) => name)
      .filter((name) => !seen.includes(name))
      .flatMap((name) => filesRunBy(textAt(scripts, name) ?? '', folder, scripts, [...seen, name]));
  });
  // Earlier steps build, migrate or seed. The server comes last, since it does not return.
  return steps.findLast((files) => files.length) ?? [];
}

function namedIn(step: string, folder: string): string[] {
  const words = step.match(WORD) ?? [];
  const operands = words.filter(
    (word, index) =>
      index > 0 &&
      !/^-|=/.test(word) &&
      !TAKES_OTHER_FILE.test(words[index - 1] ?? '') &&
      // A bare word such as `build` is a subcommand, unless Node is about to run it.
      (/[./]/.test(word) || /^(node|nodemon|tsx|ts-node.*|babel-node)$/.test(words[0] ?? '')),
  );
  const sourcesOf = (paths: string[]): string[] => paths.flatMap((path) => sourceOf(folder, path) ?? []);
  // Beside a file, a folder is one to watch.
  const files = sourcesOf(operands.filter((word) => !isFolder(resolve(folder, word))));
  return files.length ? files : sourcesOf(operands);
}
