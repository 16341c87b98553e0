import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { UsageError } from '../cli-error';
import { resolveSettings } from '../settings/resolve-settings';
import type { Settings } from '../settings/settings';
import { didYouMean, nearest } from '../text/did-you-mean';
import { addFlags } from './add-flags';
import { COMMAND_NAMES, COMMANDS, type CommandName } from './commands';

export interface Invocation {
  command: CommandName;
  /** The file or folder as it was typed. */
  entry: string | undefined;
  settings: Settings;
}

/** Reads a command line. It gives nothing where help or the version was asked for, and has been printed. */
export function parseArguments(args: readonly string[], env: NodeJS.ProcessEnv): Invocation | undefined {
  let invocation: Invocation | undefined;
  const program = createProgram();

  const define = (command: Command, name: CommandName): void => {
    const { groups } = COMMANDS[name];
    const flags = addFlags(command, groups);
    command
      .argument('[entry]', "the app's entry file or its folder; found when left out")
      .addHelpText('after', examplesOf(command === program ? COMMAND_NAMES : [name]))
      .action((entry: string | undefined) => {
        checkOperands(command);
        invocation = { command: name, entry, settings: resolveSettings(groups, flags, env) };
      });
  };
  define(program, 'scan');
  for (const name of COMMAND_NAMES) define(program.command(name).description(COMMANDS[name].summary), name);

  try {
    program.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw new UsageError(explain(error, program));
  }
  return invocation;
}

function createProgram(): Command {
  const manifest = readFileSync(join(__dirname, '../../package.json'), 'utf8');
  return new Command('x-scan')
    .description('Turn an Express, NestJS or Hono app into tools for AI agents.')
    .usage('[command] [entry] [options]')
    .version((JSON.parse(manifest) as { version: string }).version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's help")
    .enablePositionalOptions()
    .allowExcessArguments()
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
}

function examplesOf(names: readonly CommandName[]): string {
  const examples = names.flatMap((name) => Object.entries<string>(COMMANDS[name].examples));
  const width = Math.max(...examples.map(([line]) => line.length));
  const lines = examples.map(([line, purpose]) => `  ${line.padEnd(width)}  ${purpose}`);
  return `\nExamples:\n${lines.join('\n')}\n\nEach flag has a variable too, such as XSCAN_READ_ONLY=true.`;
}

/** The command may be left out, so a mistyped one arrives as the entry. */
function checkOperands(command: Command): void {
  const [first = '', ...rest] = command.args;
  if (command.parent && Object.keys(command.parent.opts()).length) {
    throw new UsageError(`Put the flags after the command: x-scan ${command.name()} [entry] [options]`);
  }
  if (!command.parent && /^[\w-]+$/.test(first) && !existsSync(first) && nearest(first, COMMAND_NAMES)) {
    throw new UsageError(`There is no command or folder named ${first}.${didYouMean(first, COMMAND_NAMES)}`);
  }
  if (rest.length) {
    throw new UsageError(
      `Expected one entry, but got ${command.args.length}. The command comes first, and a value with ` +
        'spaces needs quotes.',
    );
  }
}

function explain({ message, code }: CommanderError, program: Command): string {
  if (code === 'commander.help') {
    const [, typed = ''] = program.args;
    return `There is no command named ${typed}.${didYouMean(typed, COMMAND_NAMES)}`;
  }
  const [, flag] = /unknown option '([^'=]+)/.exec(message) ?? [];
  const owner = program.commands.find(({ options }) =>
    options.some(({ long, short }) => flag !== undefined && (long === flag || short === flag)),
  );
  if (flag && owner) return `${flag} is a flag of x-scan ${owner.name()}.`;
  const [problem = '', suggestion = '(See x-scan --help.)'] = message.replace(/^error: /, '').split('\n');
  const sentence = flag ? `There is no flag ${flag}` : problem.charAt(0).toUpperCase() + problem.slice(1);
  return `${sentence}. ${suggestion.slice(1, -1)}`;
}
