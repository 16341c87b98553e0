import { ModuleError, type HttpDetails } from '@x/core';
import type { Body } from './decode-body';

const MAX_MESSAGE_LENGTH = 2000;
const RETRYABLE = new Set([408, 425, 429, 502, 503, 504]);

const GUIDANCE: Record<number, string> = {
  401: 'The API wants credentials, or did not accept them. Ask the user to sign in; arguments cannot supply them.',
  403: 'The caller is not allowed to do this. Do not repeat the call; tell the user.',
  404: 'Nothing was found. Check the identifiers, for example by listing what exists.',
  409: 'The request conflicts with the current state. Read that state, then decide again.',
  429: 'There were too many calls. Wait, then try again.',
};

/** The error for a status of 400 or more. What the app says about its own failure goes to the log alone. */
export function httpError({ status, headers }: HttpDetails, body: Body): ModuleError {
  const retryable = RETRYABLE.has(status);
  const details = {
    http_status: status,
    ...(headers['retry-after'] && { retry_after: headers['retry-after'] }),
  };
  const text = 'text' in body ? body.text : '';
  if (status >= 500) {
    return new ModuleError('MODULE_EXECUTE_ERROR', `The API failed with status ${status}.`, {
      details,
      retryable,
      cause: text.slice(0, MAX_MESSAGE_LENGTH),
    });
  }
  const said = body.kind === 'json' ? JSON.stringify(body.value, withoutStack) : readable(text);
  const message = `The API answered with status ${status}${said ? `: ${said.slice(0, MAX_MESSAGE_LENGTH)}` : '.'}`;
  return new ModuleError('MODULE_EXECUTE_ERROR', message, {
    details: { ...details, ...(body.kind === 'json' && { body: JSON.parse(said) as unknown }) },
    retryable,
    aiGuidance: GUIDANCE[status] ?? 'The API refused the request. Correct the arguments as its message says.',
  });
}

const STACK_FRAME = /\n\s*at .*:\d+:\d+/;

function withoutStack(key: string, value: unknown): unknown {
  return key === 'stack' && typeof value === 'string' && STACK_FRAME.test(value) ? undefined : value;
}

/** Express's own error page is HTML, and outside production it holds the stack. */
function readable(text: string): string {
  const start = text.slice(0, 20 * MAX_MESSAGE_LENGTH);
  const plain = /^\s*<(!doctype|html)/i.test(start)
    ? start
        .replace(/<(head|script|style)\b[\s\S]*?<\/\1>/gi, '')
        .replace(/<br\s*\/?>/gi, '\n')
        .replace(/<[^<>]*>/g, ' ')
        .replace(/&(nbsp|quot|#39|lt|gt|amp);/g, (_, name: string) => ENTITIES[name] ?? '')
    : start;
  return (plain.split(STACK_FRAME)[0] ?? '').replace(/\s+/g, ' ').trim();
}

const ENTITIES: Record<string, string> = { nbsp: ' ', quot: '"', '#39': "'", lt: '<', gt: '>', amp: '&' };
