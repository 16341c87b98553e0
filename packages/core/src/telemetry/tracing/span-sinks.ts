import { SpanStatusCode, type HrTime } from '@opentelemetry/api';
import type { ReadableSpan, SpanExporter } from '@opentelemetry/sdk-trace-base';
import { ModuleError } from '../../errors/module-error';
import type { Logger } from '../../logger';
import { loadOtlp, loadSdk } from './load-sdk';
import type { SpanRecord } from './span-record';

const MAX_KEPT_SPANS = 1000;

/** Where finished spans go. */
export interface SpanSink {
  take(span: ReadableSpan): void;
  /** Never rejects. */
  flush?(): Promise<void>;
  readonly kept?: readonly SpanRecord[];
}

/** It prints to stderr, since stdout may carry the protocol or a command's result. */
export function consoleSink(): SpanSink {
  return { take: (span) => console.error('%s', JSON.stringify(recordOf(span))) };
}

export function memorySink(): SpanSink {
  const kept: SpanRecord[] = [];
  return {
    kept,
    take(span) {
      if (kept.push(recordOf(span)) > MAX_KEPT_SPANS) kept.shift();
    },
  };
}

/** Without an endpoint, the exporter reads the standard `OTEL_EXPORTER_OTLP_` variables. */
export function otlpSink(endpoint: string | undefined, logger: Logger): SpanSink {
  const { OTLPTraceExporter } = loadOtlp();
  const exporter = new OTLPTraceExporter(endpoint === undefined ? {} : { url: tracesUrlOf(endpoint) });
  const reporting: SpanExporter = {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        const reason = result.error?.message;
        if (result.error) logger.warn({ spans: spans.length, reason }, 'Spans could not be sent over OTLP.');
        // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the exporter and the SDK may each have a copy of the enum
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
  const batches = new (loadSdk().BatchSpanProcessor)(reporting);
  return {
    take: (span) => batches.onEnd(span),
    // The second is for a batch that is on its way already. A failure of either has been logged.
    flush: async () => {
      await Promise.allSettled([batches.forceFlush(), exporter.forceFlush()]);
    },
  };
}

function tracesUrlOf(endpoint: string): string {
  if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint)) {
    throw new ModuleError('CONFIG_INVALID', 'otlpEndpoint must be a URL such as http://localhost:4318.');
  }
  const url = new URL(endpoint);
  if (url.pathname === '/') url.pathname = '/v1/traces';
  return url.href;
}

const millisecondsOf = ([seconds, nanoseconds]: HrTime): number => seconds * 1e3 + nanoseconds / 1e6;

function recordOf(span: ReadableSpan): SpanRecord {
  return {
    name: span.name,
    trace_id: span.spanContext().traceId,
    span_id: span.spanContext().spanId,
    parent_span_id: span.parentSpanContext?.spanId ?? null,
    start_time: new Date(millisecondsOf(span.startTime)).toISOString(),
    duration_ms: millisecondsOf(span.duration),
    status: span.status.code === SpanStatusCode.ERROR ? 'error' : 'ok',
    message: span.status.message,
    attributes: span.attributes,
  };
}
