import { UsageError } from '../cli-error';
import type { Setting } from './setting';
import * as types from './value-types';

function numberIn(text: string, most: number, expected: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new UsageError(`${JSON.stringify(text)} is not ${expected}.`);
}

const share: types.ValueType<number> = {
  parse: (texts) => numberIn(types.text.parse(texts), 1, 'a number from 0 to 1'),
};

const bounds: types.ValueType<number[]> = {
  ...types.words,
  schema: { type: 'number', minimum: 0 },
  parse: (texts) => types.words.parse(texts).map((word) => numberIn(word, Infinity, 'a number of seconds')),
};

/** What is kept of calls: the audit log, the log, metrics and traces. */
// prettier-ignore
export const RECORD_SETTINGS = {
  auditLog: { group: 'Records', flag: '--audit-log <file>', variable: 'XSCAN_AUDIT_LOG',
    type: types.path, help: 'append a line of JSON for each call' },
  logCalls: { group: 'Records', flag: '--log-calls', variable: 'XSCAN_LOG_CALLS',
    type: types.toggle, default: false, help: 'log each call' },
  logInputs: { group: 'Records', flag: '--log-inputs', variable: 'XSCAN_LOG_INPUTS',
    type: types.toggle, default: false, help: 'log each call with its redacted inputs' },
  logOutputs: { group: 'Records', flag: '--log-outputs', variable: 'XSCAN_LOG_OUTPUTS',
    type: types.toggle, default: false, help: 'log each call with its redacted output' },
  logFormat: { group: 'Records', flag: '--log-format <name>', variable: 'XSCAN_LOG_FORMAT',
    type: types.oneOf(['text', 'json']), help: 'how log lines are written' },
  redactKeys: { group: 'Records', flag: '--redact-keys <names>', variable: 'XSCAN_REDACT_KEYS',
    type: types.words, help: 'more fields to keep out of records' },
  metricsCollector: { group: 'Records', flag: '--metrics', variable: 'XSCAN_METRICS',
    type: types.toggle, default: false, help: 'serve Prometheus metrics at /metrics' },
  metricsBuckets: { group: 'Records', flag: '--metrics-buckets <seconds>', variable: 'XSCAN_METRICS_BUCKETS',
    type: bounds, help: 'the bounds of the duration histogram' },
  tracing: { group: 'Records', flag: '--tracing', variable: 'XSCAN_TRACING',
    type: types.toggle, help: "give spans to the app's own OpenTelemetry SDK" },
  traceExporter: { group: 'Records', flag: '--trace-exporter <name>', variable: 'XSCAN_TRACE_EXPORTER',
    type: types.oneOf(['stdout', 'in_memory', 'otlp']), help: 'trace calls, and send the spans here' },
  otlpEndpoint: { group: 'Records', flag: '--otlp-endpoint <url>', variable: 'XSCAN_OTLP_ENDPOINT',
    type: types.text, help: 'trace calls to this OTLP/HTTP collector' },
  serviceName: { group: 'Records', flag: '--service-name <name>', variable: 'XSCAN_SERVICE_NAME',
    type: types.text, help: 'the service name in traces' },
  samplingStrategy: { group: 'Records', flag: '--sampling-strategy <name>', variable: 'XSCAN_SAMPLING_STRATEGY',
    type: types.oneOf(['full', 'proportional', 'error_first', 'off']), help: 'which spans to keep' },
  samplingRate: { group: 'Records', flag: '--sampling-rate <share>', variable: 'XSCAN_SAMPLING_RATE',
    type: share, help: 'the share of traces to keep, from 0 to 1' },
} as const satisfies Record<string, Setting>;
