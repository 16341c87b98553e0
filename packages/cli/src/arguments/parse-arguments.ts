import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { UsageError } from '../cli-error';
import { configure, type Configuration } from '../config/configure';
import { checkApcoreAuth } from '../settings/read-apcore-variables';
import type { Layer } from '../settings/resolve-settings';
import { addFlags } from './add-flags';
import { checkOperands, OPERAND } from './check-operands';
import { checkTransport } from './check-transport';
import { COMMAND_NAMES, COMMANDS, type CommandName, type CommandSpec } from './commands';
import { explainMistake } from './explain-mistake';
import { splitCall, type CallRequest } from './split-call';
import { withWayToInput } from './with-way-to-input';

export interface Invocation extends Configuration {
  command: CommandName;
  call?: CallRequest;
  /** Present for `config --init`, with the file that `--config` names. */
  init?: { file: string | undefined };
}

/** The flags that are no settings. */
interface Actions extends Pick<CallRequest, 'input' | 'yes' | 'raw'> {
  config?: string | false;
  init?: boolean;
  show?: boolean;
}

/** Reads a command line. It gives nothing where help or the version was asked for, and has been printed. */
export function parseArguments(args: readonly string[], env: NodeJS.ProcessEnv): Invocation | undefined {
  let chosen: { name: CommandName; command: Command; flags: Layer } | undefined;
  const program = createProgram();
  const define = (command: Command, name: CommandName): void => {
    const flags = addFlags(command, COMMANDS[name]);
    if (name === 'call') command.usage('[options] <id> [inputs]');
    else command.argument('[entry]', "the app's entry file or its folder; found when left out");
    command
      .addHelpText('after', examplesOf(command === program ? COMMAND_NAMES : [name]))
      .action(() => void (chosen = { name, command, flags }));
  };
  define(program, 'scan');
  for (const name of COMMAND_NAMES) define(program.command(name).description(COMMANDS[name].summary), name);

  const callCommand = program.commands.find((command) => command.name() === 'call');
  const split = callCommand && args[0] === 'call' ? splitCall(args.slice(1), callCommand) : undefined;
  try {
    program.parse(split ? ['call', ...split.own] : args, { from: 'user' });
    if (!chosen) return undefined;
    checkOperands(chosen.command);
    return invocationOf(chosen.name, chosen.command, { flags: chosen.flags, env, call: split?.call });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return undefined;
    const mistake = error instanceof CommanderError ? new UsageError(explainMistake(error, program)) : error;
    throw withWayToInput(mistake, split?.call);
  }
}

function invocationOf(
  name: CommandName,
  command: Command,
  { flags: typed, env, call }: { flags: Layer; env: NodeJS.ProcessEnv; call: CallRequest | undefined },
): Invocation {
  const { groups, borrows }: CommandSpec = COMMANDS[name];
  const { config, init, show, input, yes, raw } = command.opts<Actions>();
  const flags = withEntry(typed, command.args[0]);
  if (name === 'call' && !call) throw new UsageError('Name the module to call. x-scan list shows them.');
  if (init && (show ?? flags.size)) throw new UsageError('--init takes no flag but --config <file>.');

  const configuration = configure({
    groups,
    borrows,
    flags,
    env,
    file: init ? false : config,
    isOnlyShown: name === 'config',
  });
  if (name === 'serve') {
    checkTransport(flags, configuration.settings);
    checkApcoreAuth(env, configuration.settings);
  }
  return {
    ...configuration,
    command: name,
    ...(call && { call: { ...call, input, yes, raw } }),
    ...(init && { init: { file: config === false ? undefined : config } }),
  };
}

function withEntry(flags: Layer, operand: string | undefined): Layer {
  if (operand === undefined) return flags;
  if (flags.has('entry')) throw new UsageError('Name the app once: as the entry, or with --app.');
  return new Map([...flags, ['entry', { origin: OPERAND, texts: [operand] }]]);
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
  const elsewhere = 'Each setting has a variable and a key in x-scan.yaml too: XSCAN_READ_ONLY, readOnly.';
  return `\nExamples:\n${lines.join('\n')}\n\n${elsewhere}`;
}
