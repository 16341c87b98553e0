import type { LogOptions } from '../log-options';

export const TRACE_EXPORTERS = ['stdout', 'in_memory', 'otlp'] as const;
export const SAMPLING_STRATEGIES = ['full', 'proportional', 'error_first', 'off'] as const;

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
