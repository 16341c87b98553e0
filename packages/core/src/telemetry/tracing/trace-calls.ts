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

/** Puts a span around each call. Without a provider, it is the one that the host has registered, if any. */
export function traceCalls(
  provider: otel.TracerProvider | undefined,
  options: RedactionOptions,
): CallObserver {
  return async (call, proceed) => {
    const secrets = secretsOf(call, options);
    const parent = parentOf(call.context);
    const span = (provider ?? otel.trace)
      .getTracer('x-scan')
      .startSpan(
        `execute_tool ${call.module?.id ?? '(unknown)'}`,
        { attributes: attributesOf(call) },
        parent,
      );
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

function attributesOf({ module, context }: ObservedCall): otel.Attributes {
  return {
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.tool.name': module && toolNameOf(module.id),
    'enduser.id': context.identity?.id,
  };
}
