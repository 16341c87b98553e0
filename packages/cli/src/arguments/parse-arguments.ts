import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { UsageError } from '../cli-error';
import { resolveSettings } from '../settings/resolve-settings';
import type { Settings } from '../settings/settings';
import { addFlags } from './add-flags';
import { checkOperands } from './check-operands';
import { checkTransport } from './check-transport';
import { COMMAND_NAMES, COMMANDS, type CommandName } from './commands';
import { explainMistake } from './explain-mistake';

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
        const settings = resolveSettings(groups, flags, env);
        checkTransport(flags, settings);
        invocation = { command: name, entry, settings };
      });
  };
  define(program, 'scan');
  for (const name of COMMAND_NAMES) define(program.command(name).description(COMMANDS[name].summary), name);

  try {
    program.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw new UsageError(explainMistake(error, program));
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
    .configureOutput({ writeErr: () => undefined })
    .exitOverride();
}

function examplesOf(names: readonly CommandName[]): string {
  const examples = names.flatMap((name) => Object.entries<string>(COMMANDS[name].examples));
  const width = Math.max(...examples.map(([line]) => line.length));
  const lines = examples.map(([line, purpose]) => `  ${line.padEnd(width)}  ${purpose}`);
  return `\nExamples:\n${lines.join('\n')}\n\nEach flag has a variable too, such as XSCAN_READ_ONLY=true.`;
}
