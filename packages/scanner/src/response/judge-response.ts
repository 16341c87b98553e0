import { ModuleError } from '@x/core';
import type { AppResponse } from '../adapter';
import type { Outcome } from '../landing/route-watch';
import { CHECK_FIRST, httpError } from './http-error';
import { decodeBody } from './decode-body';
import { readBody } from './read-body';
import { streamTimeLeft, type RouteCall } from './route-call';

const MAX_ERROR_MIB = 1;
const SIGN_IN_PAGE = /\b(log[-_]?[io]n|sign[-_]?in|authori[sz]e|auth|sso)\b/i;
const ABOUT_SIGNING_IN =
  /\b(log[-_]?(in|out)|sign[-_]?(in|out|up)|o?auth\d?|sso|sessions?|register|password)\b/i;
const ERROR_FIELDS = ['stack', 'message', 'msg', 'error', 'errors', 'code'];

/** Gives the app's response, unless the call has failed in a way that the status does not show. */
export async function judgeResponse(
  pending: Promise<AppResponse>,
  outcome: Outcome | undefined,
  call: RouteCall,
): Promise<AppResponse> {
  let response: AppResponse;
  try {
    response = await pending;
  } catch (failure) {
    throw outcome?.refusal ?? failure;
  }
  const { status, headers } = response;
  const { refusal, thrown } = outcome ?? {};
  const target = status >= 300 ? headers.location : undefined;
  const hasThrown = thrown && !isResponse(thrown.value);
  const isTurnedAway = target && (outcome ? !outcome.handlerRan : leadsToSignIn(target, call));
  if (!refusal && (status >= 400 || !(hasThrown || isTurnedAway))) return response;

  const chunks: Uint8Array[] = [];
  const limits = { maxMib: MAX_ERROR_MIB, maxMs: streamTimeLeft(call) };
  await readBody(response, limits, (chunk) => void chunks.push(chunk));
  if (refusal) throw refusal;
  if (target) throw redirectError(status, target, outcome, call);
  const body = decodeBody(Buffer.concat(chunks), headers['content-type']);
  const { message, details } = httpError({ status, headers: {} }, body, call);
  throw new ModuleError('MODULE_EXECUTE_ERROR', `The request failed with an error. ${message}`, {
    details,
    cause: thrown?.value,
    aiGuidance: outcome?.handlerRan && !call.repeatable ? CHECK_FIRST : undefined,
  });
}

/** Some apps answer by throwing. What they throw names a status of success, or is data and no error. */
function isResponse(thrown: unknown): boolean {
  if (typeof thrown !== 'object' || thrown === null) return false;
  const { status, statusCode, res } = thrown as { status?: unknown; statusCode?: unknown; res?: Response };
  const stated = [res?.status, status, statusCode].find((each) => typeof each === 'number');
  if (stated !== undefined) return stated >= 200 && stated < 400;
  // Hono 5 wraps in an error whatever else is thrown.
  const { message, cause } = thrown as Partial<Error>;
  if (message === '' && cause !== thrown) return isResponse(cause);
  return !ERROR_FIELDS.some((field) => field in thrown);
}

/** All that there is to go by where the app can't be watched. */
function leadsToSignIn(target: string, { request }: RouteCall): boolean {
  const [[page = ''], [path = '']] = [target.split('?', 1), request.url.split('?', 1)];
  return SIGN_IN_PAGE.test(page) && !ABOUT_SIGNING_IN.test(path);
}

function redirectError(
  status: number,
  location: string,
  outcome: Outcome | undefined,
  { repeatable, conceal }: RouteCall,
): ModuleError {
  const target = (conceal?.(location) as string | undefined) ?? location;
  const guess = 'which looks like a sign-in page';
  const reason = outcome?.handlerRan ? 'after an error' : "before the route's handler ran";
  const message = `The API redirected the request to ${target} with status ${status}, ${outcome ? reason : guess}.`;
  const turnedAway = 'The request was turned away. If that is a sign-in page, ask the user to sign in.';
  return new ModuleError('MODULE_EXECUTE_ERROR', message, {
    details: { http_status: status, location: target },
    cause: outcome?.thrown?.value,
    aiGuidance: outcome?.handlerRan ? (repeatable ? undefined : CHECK_FIRST) : turnedAway,
  });
}
