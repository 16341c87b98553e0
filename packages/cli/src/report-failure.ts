import { inspect } from 'node:util';
import { CliError } from './cli-error';
import { printable } from './text/printable';

/** Tells the user what went wrong, and gives the exit code. */
export function reportFailure(error: unknown): number {
  const explained = error instanceof CliError;
  process.stderr.write(`x-scan: ${printable(explained ? error.message : inspect(error))}\n`);
  return explained ? error.exitCode : 1;
}
