import { ModuleError } from '../errors/module-error';

export const LOG_LEVELS = ['DEBUG', 'INFO', 'WARNING', 'ERROR', 'CRITICAL'] as const;
export const LOG_FORMATS = ['text', 'json'] as const;
export const TRACE_EXPORTERS = ['stdout', 'in_memory', 'otlp'] as const;
export const SAMPLING_STRATEGIES = ['full', 'proportional', 'error_first', 'off'] as const;

/** How much is logged, from most to least. */
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface RedactionOptions {
  /** More names of fields whose values are kept out of every record. */
  redactKeys?: readonly string[];
  /** Texts that are kept out of every record, such as a key that the app may echo. */
  redactValues?: readonly string[];
}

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

export interface TracingOptions {
  /** Make a span for each call. Without an exporter, spans go to the app's own OpenTelemetry SDK. */
  tracing?: boolean;
  /** Turns tracing on, with an SDK that is x-scan's alone. `stdout` prints to stderr, clear of the protocol. */
  traceExporter?: (typeof TRACE_EXPORTERS)[number];
  /** The URL of a collector, for OTLP over HTTP. It implies the `otlp` exporter. */
  otlpEndpoint?: string;
  /** The default is `OTEL_SERVICE_NAME`, or `x-scan`. */
  serviceName?: string;
  /** The default is `proportional` where a rate is given, and `full` otherwise. */
  samplingStrategy?: (typeof SAMPLING_STRATEGIES)[number];
  /** The share of traces to keep, from 0 to 1. Under `error_first`, that of the calls that succeed. */
  samplingRate?: number;
}

export interface TelemetryOptions extends LogOptions, TracingOptions {
  /** A file to which one line of JSON is appended for each call. */
  auditLog?: string;
  /** Count and time calls, for Prometheus. */
  metricsCollector?: boolean;
  /** The upper bounds of the duration histogram, in seconds. */
  metricsBuckets?: readonly number[];
}

export function logsCalls({ logCalls, logInputs, logOutputs }: LogOptions): boolean {
  return [logCalls, logInputs, logOutputs].some(Boolean);
}

export function checkChoice(option: string, given: string | undefined, choices: readonly string[]): void {
  if (given === undefined || choices.includes(given)) return;
  throw new ModuleError(
    'CONFIG_INVALID',
    `${option} must be one of ${choices.join(', ')}, not ${JSON.stringify(given)}.`,
  );
}
