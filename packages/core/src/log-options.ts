import type { RedactionOptions } from './redaction/redaction-options';

export const LOG_LEVELS = ['DEBUG', 'INFO', 'WARNING', 'ERROR', 'CRITICAL'] as const;
export const LOG_FORMATS = ['text', 'json'] as const;

/** How much is logged, from most to least. */
export type LogLevel = (typeof LOG_LEVELS)[number];

/** What is logged, and how. */
export interface LogOptions extends RedactionOptions {
  /** How much is written to stderr, where no `logger` is given. The default is `INFO`. */
  logLevel?: LogLevel;
  /** The default is `json` where calls are logged and stderr is no terminal, and `text` otherwise. */
  logFormat?: (typeof LOG_FORMATS)[number];
  /** Log one line for each call. */
  logCalls?: boolean;
  /** Log each call with its redacted inputs. */
  logInputs?: boolean;
  /** Log each call with its redacted output. */
  logOutputs?: boolean;
}

export function logsCalls({ logCalls, logInputs, logOutputs }: LogOptions): boolean {
  return [logCalls, logInputs, logOutputs].some(Boolean);
}
