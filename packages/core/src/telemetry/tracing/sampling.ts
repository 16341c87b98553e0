import { SpanStatusCode, TraceFlags } from '@opentelemetry/api';
import type { ReadableSpan, Sampler } from '@opentelemetry/sdk-trace-base';
import { ModuleError } from '../../errors/module-error';
import type { TracingOptions } from '../telemetry-options';
import type { Sdk } from './load-sdk';

export function samplerOf(sdk: Sdk, { samplingStrategy, samplingRate }: TracingOptions): Sampler {
  const strategy = samplingStrategy ?? (samplingRate === undefined ? 'full' : 'proportional');
  const rate = samplingRate ?? (strategy === 'error_first' ? 0 : 1);
  if (typeof rate !== 'number' || !(rate >= 0 && rate <= 1)) {
    throw new ModuleError('CONFIG_INVALID', `samplingRate must be a number from 0 to 1, not ${rate}.`);
  }
  if (strategy === 'full') return new sdk.AlwaysOnSampler();
  const proportional = new sdk.ParentBasedSampler({ root: new sdk.TraceIdRatioBasedSampler(rate) });
  if (strategy === 'proportional') return proportional;

  // Whether a call fails is known only at its end, so the spans that are passed over are recorded too.
  const { NOT_RECORD, RECORD } = sdk.SamplingDecision;
  return {
    shouldSample(...span) {
      const result = proportional.shouldSample(...span);
      return result.decision === NOT_RECORD ? { ...result, decision: RECORD } : result;
    },
    toString: () => 'ErrorFirst',
  };
}

/** A recorded span as it is to be exported, if at all. One that failed counts as sampled. */
export function sampled(span: ReadableSpan): ReadableSpan | undefined {
  const ids = span.spanContext();
  if (ids.traceFlags & TraceFlags.SAMPLED) return span;
  if (span.status.code !== SpanStatusCode.ERROR) return undefined;
  const spanContext = () => ({ ...ids, traceFlags: TraceFlags.SAMPLED });
  return Object.create(span, { spanContext: { value: spanContext } }) as ReadableSpan;
}
