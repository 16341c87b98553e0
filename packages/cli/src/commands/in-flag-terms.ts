import { ModuleError } from '@x/core';
import { CliError, UsageError } from '../cli-error';
import { flagOf, SETTING_ROWS } from '../settings/settings';

/** The server's complaints about its options, reworded for someone who typed flags. */
export function inFlagTerms(error: unknown): unknown {
  if (!(error instanceof ModuleError) || error.code !== 'CONFIG_INVALID') return error;
  const { message, cause } = error;
  if ((cause as NodeJS.ErrnoException | undefined)?.code === 'EADDRINUSE') {
    return new CliError(`${message}\nSet it with --port <number>; --port 0 takes a free one.`);
  }
  const [option] = SETTING_ROWS.find(([name]) => message.startsWith(`${name} `)) ?? [];
  return option ? new UsageError(message.replace(option, flagOf(option))) : error;
}
