import { ModuleError, type Inputs, type ModuleContext } from '@x/core';
import { printable } from '../../text/printable';
import { isMapping } from '../data/data-fields';
import { childEnvironment } from './child-environment';
import { ProcessTree } from './process-tree';
import type { Command } from './read-command';

export interface Executable {
  id: string;
  folder: string;
  command: Command;
  /** The variables that it gets beyond the harmless ones. */
  variables: readonly string[];
  maxOutputBytes: number;
}

interface Ending {
  /** An exit code, or the signal that ended it. */
  status: number | string;
  stdout: string;
  stderr: string;
}

/** How much of what a program printed goes into the log. */
const LOGGED_CHARACTERS = 4000;

/** Runs a program with the inputs as JSON on its stdin, and gives the JSON on its stdout. */
export async function runExecutable(
  executable: Executable,
  inputs: Inputs,
  { signal, logger, traceId }: ModuleContext,
): Promise<unknown> {
  const { id } = executable;
  const { status, stdout, stderr } = await run(executable, `${JSON.stringify(inputs)}\n`, signal);
  const output = parse(stdout);
  if (status !== 0) {
    const ending = typeof status === 'number' ? `exit code ${status}` : status;
    const reason = isMapping(output) && typeof output.error === 'string' ? `: ${output.error}` : '.';
    throw failure(`${id} ended with ${ending}${reason}`, printable(stderr).trim());
  }
  if (stderr) logger.debug({ trace_id: traceId, module: id }, printable(stderr).trim());
  if (output !== undefined) return output;
  throw failure(`${id} did not write JSON to its stdout.`, printable(stdout.slice(0, LOGGED_CHARACTERS)));
}

function run(executable: Executable, input: string, signal: AbortSignal): Promise<Ending> {
  const { id, command, folder, variables, maxOutputBytes } = executable;
  return new Promise((resolve, reject) => {
    const tree = new ProcessTree(command, { cwd: folder, env: childEnvironment(variables) });
    const { child } = tree;
    const stop = (error: Error): void => {
      reject(error);
      tree.end();
      // A process that has left the group may still hold the pipes.
      for (const pipe of child.stdio) pipe?.destroy();
    };
    const abort = (): void => stop(signal.reason as Error);
    signal.addEventListener('abort', abort);
    child.on('error', (error) => stop(failure(`${id} could not be started.`, whyNotStarted(error, command))));

    const chunks: Buffer[] = [];
    let bytes = 0;
    let stderr = '';
    child.on('close', (code, killedBy) => {
      signal.removeEventListener('abort', abort);
      resolve({ status: killedBy ?? code ?? 0, stdout: Buffer.concat(chunks).toString(), stderr });
    });
    child.stdout.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= maxOutputBytes) chunks.push(chunk);
      else stop(failure(`${id} was stopped, as its output passed the limit of ${maxOutputBytes} bytes.`));
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      stderr = (stderr + text).slice(-LOGGED_CHARACTERS);
    });
    // A program that needs no input may end without reading it.
    child.stdin.on('error', () => undefined).end(input);
  });
}

/** No output is an empty object, and what is not JSON is nothing. `trim` also drops a byte-order mark. */
function parse(stdout: string): unknown {
  try {
    return JSON.parse(stdout.trim() || '{}');
  } catch {
    return undefined;
  }
}

function whyNotStarted({ code, message }: NodeJS.ErrnoException, [program]: Command): string {
  return code === 'ENOENT'
    ? `${program} was not found, or the program on its #! line was not. CRLF line ends break that line.`
    : message;
}

/** The cause is for the log alone. */
function failure(message: string, cause?: string): ModuleError {
  return new ModuleError('MODULE_EXECUTE_ERROR', message, cause ? { cause } : {});
}
