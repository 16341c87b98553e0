import type { ModuleError } from '../errors/module-error';
import { logsCalls } from '../log-options';
import type { Logger } from '../logger';
import type { Context } from '../module/context';
import type { Secrets } from '../redaction/secrets';
import type * as Audit from './audit-log';
import { callLog } from './call-log';
import type * as Counting from './call-metrics';
import type { CallObserver, ObservedCall } from './call-observer';
import type { Metrics } from './metrics';
import { recordCalls, refusalRecord, type RecordSink } from './record-calls';
import { secretsOf } from './secrets-of';
import type { TelemetryOptions, TracingOptions } from './telemetry-options';
import type { SpanRecord } from './tracing/span-record';
import type * as Tracing from './tracing/start-tracing';

/* eslint-disable @typescript-eslint/no-require-imports -- what is off is never loaded */
const audit = () => require('./audit-log') as typeof Audit;
const counting = () => require('./call-metrics') as typeof Counting;
const tracing = () => require('./tracing/start-tracing') as typeof Tracing;
/* eslint-enable @typescript-eslint/no-require-imports */

export interface Telemetry {
  /** One for each kind of record that is on, outermost first. */
  observers: CallObserver[];
  metrics: Metrics | undefined;
  spans: readonly SpanRecord[];
  flush(): Promise<void>;
  recordRefusal(error: ModuleError, context: Context): void;
  secretsOf(call: ObservedCall): Secrets;
}

export function startTelemetry(options: TelemetryOptions, logger: Logger): Telemetry {
  const traces = tracesCalls(options) ? tracing().startTracing(options, logger) : undefined;
  const counts = options.metricsCollector ? counting().callMetrics(options.metricsBuckets) : undefined;
  const sinks: RecordSink[] = [];
  if (options.auditLog !== undefined) sinks.push(audit().auditLog(options.auditLog, logger));
  if (logsCalls(options)) sinks.push(callLog(logger, options));
  const records = sinks.length ? recordCalls(sinks, options) : undefined;
  return {
    // The span comes first, since it settles the trace id.
    observers: [traces?.observer, counts?.observer, records].filter((observer) => observer !== undefined),
    metrics: counts?.metrics,
    spans: traces?.sink?.kept ?? [],
    flush: async () => traces?.sink?.flush?.(),
    recordRefusal(error, context) {
      if (!sinks.length) return;
      const record = refusalRecord(error, context, options);
      for (const sink of sinks) sink(record, () => undefined);
    },
    secretsOf: (call) => secretsOf(call, options),
  };
}

function tracesCalls({ tracing, traceExporter, otlpEndpoint, samplingStrategy }: TracingOptions): boolean {
  return samplingStrategy !== 'off' && (tracing ?? (traceExporter ?? otlpEndpoint) !== undefined);
}
