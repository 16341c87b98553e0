import type { Command, CommanderError } from 'commander';
import { didYouMean } from '../text/did-you-mean';
import { hasFlag } from './add-flags';
import { COMMAND_NAMES } from './commands';

/** Rewords what commander refused, with the way to put it right. */
export function explainMistake({ message, code }: CommanderError, program: Command): string {
  const [first, second = ''] = program.args;
  if (code === 'commander.help') {
    return `There is no command named ${second}.${didYouMean(second, COMMAND_NAMES)}`;
  }
  const [problem = '', suggestion] = message.replace(/^error: /, '').split('\n');
  const command = program.commands.find((each) => each.name() === first) ?? program;
  const help = command === program ? 'x-scan --help' : `x-scan ${command.name()} --help`;
  const advice = suggestion?.slice(1, -1) ?? `See ${help}.`;

  const [, incomplete] = /(--[\w-]+) <.*argument missing/.exec(problem) ?? [];
  if (incomplete) return `${incomplete} needs a value. ${advice}`;
  const [, flag] = /unknown option '([^'=]+)/.exec(problem) ?? [];
  if (!flag) return `${problem}. ${advice}`;

  if (hasFlag(command, flag)) return `${flag} takes no value. Give it alone, or leave it out.`;
  if (hasFlag(command, `-${flag}`)) return `There is no flag ${flag}. Did you mean -${flag}?`;
  const owner = program.commands.find((each) => hasFlag(each, flag));
  return owner ? `${flag} is a flag of x-scan ${owner.name()}.` : `There is no flag ${flag}. ${advice}`;
}
