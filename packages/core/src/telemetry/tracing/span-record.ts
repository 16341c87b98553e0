/** A finished span, as the `stdout` exporter prints it and the `in_memory` exporter keeps it. */
export interface SpanRecord {
  name: string;
  trace_id: string;
  span_id: string;
  parent_span_id: string | null;
  start_time: string;
  duration_ms: number;
  status: 'ok' | 'error';
  /** Why the call failed, redacted. */
  message?: string;
  attributes: Record<string, unknown>;
}
