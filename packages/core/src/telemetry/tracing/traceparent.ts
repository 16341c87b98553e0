import { createTraceState, isSpanContextValid, type SpanContext } from '@opentelemetry/api';
import type { CallerRequest } from '../../module/context';

// The API's propagator does nothing until an SDK has registered one, and registering is the host's business.
const TRACEPARENT = /^(?!ff)[\da-f]{2}-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})(?:-|$)/;

/** The caller's span, by W3C Trace Context. */
export function callerSpanOf(request: CallerRequest | undefined): SpanContext | undefined {
  const { traceparent = '', tracestate } = request?.headers ?? {};
  const [, traceId = '', spanId = '', flags = ''] = TRACEPARENT.exec(traceparent) ?? [];
  const span = { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
  if (!isSpanContextValid(span)) return undefined;
  return tracestate ? { ...span, traceState: createTraceState(tracestate) } : span;
}

/** The request as the app and nested calls are to see it: made by this span. */
export function requestFrom(span: SpanContext, request: CallerRequest | undefined): CallerRequest {
  const traceparent = `00-${span.traceId}-${span.spanId}-${span.traceFlags.toString(16).padStart(2, '0')}`;
  return { ...request, headers: { ...request?.headers, traceparent } };
}
