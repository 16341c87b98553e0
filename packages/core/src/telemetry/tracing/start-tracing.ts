import type { TracerProvider } from '@opentelemetry/api';
import { checkChoice } from '../../errors/check-choice';
import { ModuleError } from '../../errors/module-error';
import type { Logger } from '../../logger';
import type { CallObserver } from '../call-observer';
import {
  SAMPLING_STRATEGIES,
  TRACE_EXPORTERS,
  type TelemetryOptions,
  type TracingOptions,
} from '../telemetry-options';
import { loadSdk } from './load-sdk';
import { sampled, samplerOf } from './sampling';
import { consoleSink, memorySink, otlpSink, type SpanSink } from './span-sinks';
import { traceCalls } from './trace-calls';

export interface Tracing {
  observer: CallObserver;
  /** There is none where spans go to the host's SDK. */
  sink?: SpanSink;
}

export function startTracing(options: TelemetryOptions, logger: Logger): Tracing {
  const { otlpEndpoint, samplingStrategy, samplingRate } = options;
  const exporter = options.traceExporter ?? (otlpEndpoint === undefined ? undefined : 'otlp');
  checkChoice('traceExporter', exporter, TRACE_EXPORTERS);
  checkChoice('samplingStrategy', samplingStrategy, SAMPLING_STRATEGIES);
  if (!exporter) {
    if ((samplingStrategy ?? samplingRate) === undefined) return { observer: traceCalls(undefined, options) };
    const message = "Sampling needs a trace exporter. Without one, the app's own OpenTelemetry SDK samples.";
    throw new ModuleError('CONFIG_INVALID', message);
  }
  const sinks = { stdout: consoleSink, in_memory: memorySink, otlp: () => otlpSink(otlpEndpoint, logger) };
  const sink = sinks[exporter]();
  return { observer: traceCalls(providerFor(sink, options), options), sink };
}

/** It is never registered, since the global provider is the host's. */
function providerFor(sink: SpanSink, options: TracingOptions): TracerProvider {
  const sdk = loadSdk();
  const name = options.serviceName ?? process.env.OTEL_SERVICE_NAME ?? 'x-scan';
  return new sdk.BasicTracerProvider({
    resource: sdk.defaultResource().merge(sdk.resourceFromAttributes({ 'service.name': name })),
    sampler: samplerOf(sdk, options),
    spanProcessors: [
      {
        onStart: () => undefined,
        onEnd(span) {
          const kept = sampled(span);
          if (kept) sink.take(kept);
        },
        forceFlush: () => Promise.resolve(),
        shutdown: () => Promise.resolve(),
      },
    ],
  });
}
