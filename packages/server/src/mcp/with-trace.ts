import type { CallOptions } from '@x/core';
import type { Caller } from './caller';
import type { RequestId } from './messages';

const TRACEPARENT = /^[\da-f]{2}-[\da-f]{32}-[\da-f]{16}-[\da-f]{2}$/;
const HEADER_TEXT = /^[\x20-\x7e]{1,8192}$/;

/** MCP carries a trace in a message's `_meta`, since stdio has no headers. It takes the place of the request's. */
export function withTrace(caller: Caller, meta: Readonly<Record<string, unknown>> = {}): Caller {
  const traceparent = textLike(TRACEPARENT, meta.traceparent);
  if (!traceparent) return caller;
  const headers = {
    ...caller.request?.headers,
    traceparent,
    tracestate: textLike(HEADER_TEXT, meta.tracestate),
    baggage: textLike(HEADER_TEXT, meta.baggage) ?? caller.request?.headers.baggage,
  };
  return { ...caller, request: { ...caller.request, headers } };
}

/** What a span says about the MCP request behind a call. */
export function describeRequest(
  { request }: Caller,
  requestId: RequestId,
  revision?: string,
): CallOptions['mcp'] {
  const protocolVersion = revision ?? request?.headers['mcp-protocol-version'];
  return { requestId, protocolVersion, transport: request ? 'tcp' : 'pipe' };
}

function textLike(pattern: RegExp, value: unknown): string | undefined {
  return typeof value === 'string' && pattern.test(value) ? value : undefined;
}
