import type * as Pino from 'pino';
import { checkChoice } from './errors/check-choice';
import { LOG_FORMATS, LOG_LEVELS, logsCalls, type LogLevel, type LogOptions } from './log-options';
import { mapValues } from './records';
import { findHeaderSecrets } from './redaction/fixed-headers';
import { redact } from './redaction/redact';
import { REDACTED, redactText } from './redaction/redact-text';
import { Secrets } from './redaction/secrets';

type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** Where x-scan writes its log. A pino logger fits as it is. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

/**
 * A logger that writes to stderr, since stdout may carry the protocol. It redacts what it is given.
 *
 * @example
 * new Executor(registry, { logger: createLogger({ logLevel: 'DEBUG', logFormat: 'json' }) });
 */
export function createLogger(options: LogOptions = {}): Logger {
  const { logLevel = 'INFO', logFormat = logsCalls(options) && !process.stderr.isTTY ? 'json' : 'text' } =
    options;
  checkChoice('logLevel', logLevel, LOG_LEVELS);
  checkChoice('logFormat', logFormat, LOG_FORMATS);
  const writer = logFormat === 'json' ? jsonWriter() : TEXT_WRITER;
  const secrets = new Secrets(options);
  // One object often holds the options of both the scan and the log.
  for (const secret of findHeaderSecrets(Reflect.get(options, 'headers'))) secrets.add(secret);
  const withoutSecrets = (value: unknown, key: string): unknown =>
    secrets.isSecretKey(key) ? REDACTED : redact(value, secrets);

  const at = (severity: LogLevel, method: keyof Logger): LogMethod => {
    if (LOG_LEVELS.indexOf(severity) < LOG_LEVELS.indexOf(logLevel)) return () => undefined;
    return (fields, message) =>
      writer[method](mapValues(fields, withoutSecrets), redactText(message, secrets));
  };
  return {
    debug: at('DEBUG', 'debug'),
    info: at('INFO', 'info'),
    warn: at('WARNING', 'warn'),
    error: at('ERROR', 'error'),
  };
}

function textAt(severity: string): LogMethod {
  return ({ err, ...fields }, message) => {
    const facts = Object.keys(fields).length ? [JSON.stringify(fields)] : [];
    console.error('%s', `x-scan ${severity}: ${message}`, ...facts, ...(err ? [err] : []));
  };
}

const TEXT_WRITER: Logger = {
  debug: textAt('debug'),
  info: textAt('info'),
  warn: textAt('warning'),
  error: textAt('error'),
};

function jsonWriter(): Logger {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- plain lines should not load pino
  const { pino, stdTimeFunctions } = require('pino') as typeof Pino;
  const formatters = { level: (level: string) => ({ level }) };
  const options = { name: 'x-scan', level: 'debug', timestamp: stdTimeFunctions.isoTime, formatters };
  return pino(options, process.stderr);
}
