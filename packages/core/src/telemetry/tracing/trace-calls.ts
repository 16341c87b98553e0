import * as otel from '@opentelemetry/api';
import type { ModuleError } from '../../errors/module-error';
import type { Context } from '../../module/context';
import { toolNameOf } from '../../module/module-id';
import { redactText } from '../../redaction/redact-text';
import type { RedactionOptions } from '../../redaction/redaction-options';
import type { CallObserver, ObservedCall } from '../call-observer';
import { secretsOf } from '../secrets-of';
import { callerSpanOf, requestFrom } from './traceparent';

const HTTP_STATUS = 'http.response.status_code';
const MAX_CLIENT_TEXT = 128;

/** Puts a span around each call. Without a provider, it is the one that the host has registered, if any. */
export function traceCalls(
  provider: otel.TracerProvider | undefined,
  options: RedactionOptions,
): CallObserver {
  return async (call, proceed) => {
    const secrets = secretsOf(call, options);
    const parent = parentOf(call.context);
    const span = startSpan((provider ?? otel.trace).getTracer('x-scan'), call, parent);
    try {
      const active = otel.trace.setSpan(parent, span);
      const result = await otel.context.with(active, () => proceed(inside(span, call.context)));
      span.setAttributes({ [HTTP_STATUS]: result.http?.status });
      return result;
    } catch (error) {
      const { code, message, details } = error as ModuleError;
      span.setAttribute('error.type', code);
      if (typeof details?.http_status === 'number') span.setAttribute(HTTP_STATUS, details.http_status);
      span.setStatus({ code: otel.SpanStatusCode.ERROR, message: redactText(message, secrets) });
      throw error;
    } finally {
      span.end();
    }
  };
}

/** The host's active span is the nearer parent, unless the caller names another trace. */
function parentOf({ request }: Context): otel.Context {
  const active = otel.context.active();
  const caller = callerSpanOf(request);
  if (!caller || otel.trace.getSpanContext(active)?.traceId === caller.traceId) return active;
  return otel.trace.setSpanContext(active, caller);
}

function inside(span: otel.Span, context: Context): Context {
  const ids = span.spanContext();
  if (!otel.isSpanContextValid(ids)) return context;
  return { ...context, traceId: ids.traceId, request: requestFrom(ids, context.request) };
}

/** By OpenTelemetry's conventions: an MCP server's span for an MCP request, and a tool's for any other call. */
function startSpan(
  tracer: otel.Tracer,
  { module, context, mcp }: ObservedCall,
  parent: otel.Context,
): otel.Span {
  // The name of an unknown tool is the caller's text, which would give spans any number of names.
  const tool = module && toolNameOf(module.id);
  const operation = mcp ? 'tools/call' : 'execute_tool';
  const attributes: otel.Attributes = {
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.tool.name': tool,
    'xscan.module.id': module?.id,
    'enduser.id': context.identity?.id,
    ...(mcp && {
      'mcp.method.name': operation,
      'mcp.protocol.version': mcp.protocolVersion?.slice(0, MAX_CLIENT_TEXT),
      'jsonrpc.request.id': String(mcp.requestId).slice(0, MAX_CLIENT_TEXT),
      'network.transport': mcp.transport,
      'client.address': context.request?.address,
    }),
  };
  // Where the caller's span is the parent, the host's span of the HTTP request is linked.
  const ambient = otel.trace.getSpanContext(otel.context.active());
  const links = ambient && parent !== otel.context.active() ? [{ context: ambient }] : [];
  const kind = mcp ? otel.SpanKind.SERVER : otel.SpanKind.INTERNAL;
  return tracer.startSpan(tool ? `${operation} ${tool}` : operation, { kind, attributes, links }, parent);
}
