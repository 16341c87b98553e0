import { existsSync, readdirSync } from 'node:fs';
import { parse } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../cli-error';
import { didYouMean } from '../text/did-you-mean';
import { COMMAND_NAMES } from './commands';

/** The origin of an entry that was typed without a flag. */
export const OPERAND = 'the command line';

/** Refuses words that are out of place, or are neither a command nor an entry. */
export function checkOperands(command: Command): void {
  const [first = '', ...rest] = command.args;
  if (command.parent && Object.keys(command.parent.opts()).length) {
    throw new UsageError(`Put the flags after the command: x-scan ${command.name()} [entry] [options]`);
  }
  if (!command.parent && /^[\w-]+$/.test(first) && !existsSync(first)) checkBareWord(first);
  if (rest.length) {
    throw new UsageError(
      `Expected one entry, but got ${command.args.length}. The command comes first, and a value with ` +
        'spaces needs quotes.',
    );
  }
}

/** The command may be left out, so a mistyped one looks like an entry without its extension. */
function checkBareWord(word: string): void {
  const names = readdirSync('.').map((file) => parse(file).name);
  if (names.includes(word)) return;
  const advice =
    didYouMean(word, COMMAND_NAMES) ||
    `${didYouMean(word, names)} The commands are ${COMMAND_NAMES.join(', ')}.`;
  throw new UsageError(`There is no command, file or folder named ${word}.${advice}`);
}
