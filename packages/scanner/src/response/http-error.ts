import { ModuleError, type HttpDetails } from '@x/core';
import type { Body } from './decode-body';
import { inputIssues } from './input-issues';
import type { RouteCall } from './route-call';

const MAX_MESSAGE_LENGTH = 2000;
const MAX_KEPT_BODY_LENGTH = 32_000;

/** The request was turned away before any work began. */
const NOT_STARTED = new Set([425, 429]);
/** The failure may pass, but the work may also have been done. */
const TRANSIENT = new Set([408, 502, 503, 504]);

const CORRECT_FIELDS = 'Correct the arguments named in details.errors, then call again.';
const CORRECT_ARGUMENTS = 'The API refused the request. Correct the arguments as its message says.';
export const TRY_AGAIN = 'The API is unavailable or slow for now. Wait, then try again.';
export const CHECK_FIRST =
  'The change may have been made in spite of the failure. Check that before you call again.';

const GUIDANCE: Record<number, string> = {
  401: 'The API wants credentials, or did not accept them. Ask the user to sign in; arguments cannot supply them.',
  403: 'The caller is not allowed to do this. Do not repeat the call; tell the user.',
  404: 'Nothing was found. Check the identifiers, for example by listing what exists.',
  409: 'The request conflicts with the current state. Read that state, then decide again.',
  429: 'There were too many calls. Wait, then try again.',
};

/** The error for a status of 400 or more. What the app says about its own failure goes to the log alone. */
export function httpError({ status, headers }: HttpDetails, body: Body, call: RouteCall): ModuleError {
  const retryable = NOT_STARTED.has(status) || (TRANSIENT.has(status) && call.repeatable);
  const details = {
    http_status: status,
    ...(headers['retry-after'] && { retry_after: headers['retry-after'] }),
  };
  const text = 'text' in body ? body.text : '';
  const guidance = GUIDANCE[status] ?? guidanceOnFailure(status, retryable, call);
  if (status >= 500) {
    return new ModuleError('MODULE_EXECUTE_ERROR', `The API failed with status ${status}.`, {
      details,
      retryable,
      aiGuidance: guidance,
      cause: text.slice(0, MAX_MESSAGE_LENGTH),
    });
  }
  const given: unknown =
    body.kind === 'json' ? JSON.parse(JSON.stringify(body.value, withoutStack)) : readable(text);
  const value = call.conceal?.(given) ?? given;
  const said = body.kind === 'json' ? JSON.stringify(value) : String(value);
  const errors = status === 400 || status === 422 ? inputIssues(value, call) : [];
  const shown = said.length > MAX_MESSAGE_LENGTH ? `${said.slice(0, MAX_MESSAGE_LENGTH)}…` : said;
  const kept = said.length > MAX_KEPT_BODY_LENGTH ? { body_too_large: true } : { body: value };
  const message = `The API answered with status ${status}${shown ? `: ${shown}` : '.'}`;
  return new ModuleError('MODULE_EXECUTE_ERROR', message, {
    details: { ...details, ...(errors.length > 0 && { errors }), ...(body.kind === 'json' && kept) },
    retryable,
    aiGuidance: errors.length ? CORRECT_FIELDS : (guidance ?? CORRECT_ARGUMENTS),
  });
}

function guidanceOnFailure(
  status: number,
  retryable: boolean,
  { repeatable }: RouteCall,
): string | undefined {
  if (retryable) return TRY_AGAIN;
  return !repeatable && (status >= 500 || TRANSIENT.has(status)) ? CHECK_FIRST : undefined;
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
