type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** Where x-scan writes its log. A pino logger fits as it is. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}

const LEVELS = ['DEBUG', 'INFO', 'WARNING', 'ERROR', 'CRITICAL'] as const;

export type LogLevel = (typeof LEVELS)[number];

/**
 * A logger that writes to stderr, since stdout may carry the protocol.
 *
 * @example
 * new Executor(registry, { logger: createLogger('DEBUG') });
 */
export function createLogger(level: LogLevel = 'INFO'): Logger {
  const at = (severity: LogLevel): LogMethod => {
    if (LEVELS.indexOf(severity) < LEVELS.indexOf(level)) return () => undefined;
    return ({ err, ...fields }, message) => {
      const facts = Object.keys(fields).length ? [asText(fields)] : [];
      console.error('%s', `x-scan ${severity.toLowerCase()}: ${message}`, ...facts, ...(err ? [err] : []));
    };
  };
  return { debug: at('DEBUG'), info: at('INFO'), warn: at('WARNING'), error: at('ERROR') };
}

/** What JSON cannot write, such as a circle, is left to the console: logging must not throw. */
function asText(fields: object): unknown {
  try {
    return JSON.stringify(fields);
  } catch {
    return fields;
  }
}
