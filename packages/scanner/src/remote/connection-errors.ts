import { ModuleError } from '@x/core';
import { CHECK_FIRST, TRY_AGAIN } from '../response/http-error';

type Fault = Pick<NodeJS.ErrnoException, 'code' | 'message'>;

const NOT_SENT = 'Nothing was sent, so the call is safe to repeat. Wait, then try again.';
const MISCONFIGURED =
  'Nothing was sent, and trying again will not help. Tell the user what the message says.';

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'it closed the connection',
  ETIMEDOUT: 'it did not accept a connection in time',
  ENOTFOUND: 'its host name is not known',
  EAI_AGAIN: 'its host name could not be looked up',
  EHOSTUNREACH: 'there is no route to its host',
  ENETUNREACH: 'there is no route to its network',
};

const BAD_CERTIFICATE = /CERT|SIGNATURE|^INVALID_(CA|PURPOSE)$/;
const BAD_HANDSHAKE = /^(EPROTO$|ERR_(SSL|TLS)_)/;

/** No connection came about. Any request may then be repeated, though a fault of TLS will not pass by itself. */
export function notSent(base: string, error: Fault): ModuleError {
  const { code = '' } = error;
  const tlsFault = describeTlsFault(error);
  const fault = tlsFault ?? `${NETWORK_FAULTS[code] ?? 'connecting failed'} (${code || error.message}).`;
  return new ModuleError('MODULE_EXECUTE_ERROR', `The API at ${base} cannot be reached: ${fault}`, {
    retryable: !tlsFault,
    aiGuidance: tlsFault ? MISCONFIGURED : NOT_SENT,
    cause: error.message || code,
  });
}

function describeTlsFault({ code = '', message }: Fault): string | undefined {
  if (BAD_HANDSHAKE.test(code) && code !== 'ERR_TLS_CERT_ALTNAME_INVALID')
    return `the TLS handshake failed (${code}). If it speaks plain HTTP, start the URL with http://.`;
  if (!BAD_CERTIFICATE.test(code)) return undefined;
  const advice = /SELF_SIGNED|UNABLE_TO/.test(code) ? ' Name your own authority in NODE_EXTRA_CA_CERTS.' : '';
  return `its certificate is not trusted (${message.replace(/;.*/, '').trim()}).${advice}`;
}

/** The request was on its way, so only one that does no harm twice may be repeated. */
export function connectionLost(base: string, error: Fault, repeatable: boolean): ModuleError {
  const { code = error.message } = error;
  const isGarbled = code.startsWith('HPE_');
  const fault = isGarbled
    ? 'gave an answer that is not valid HTTP'
    : 'closed the connection without an answer';
  return new ModuleError('MODULE_EXECUTE_ERROR', `The API at ${base} ${fault} (${code}).`, {
    retryable: repeatable && !isGarbled,
    aiGuidance: !repeatable ? CHECK_FIRST : isGarbled ? undefined : TRY_AGAIN,
    cause: error.message,
  });
}

/** The status arrived, and the body did not. */
export function answerBroken(
  base: string,
  error: Error,
  { status, repeatable }: { status: number; repeatable: boolean },
): ModuleError {
  const message = `The API at ${base} answered with status ${status}, but broke off before the end of its body.`;
  return new ModuleError('MODULE_EXECUTE_ERROR', message, {
    details: { http_status: status },
    retryable: repeatable,
    aiGuidance: repeatable ? TRY_AGAIN : CHECK_FIRST,
    cause: error.message,
  });
}

/** The server has the request, and the call's time is up. */
export function tooSlow(base: string, limitMs: number, repeatable: boolean): ModuleError {
  const seconds = Math.ceil(limitMs / 100) / 10;
  return new ModuleError(
    'MODULE_TIMEOUT',
    `The API at ${base} did not finish its answer within ${seconds} s.`,
    {
      retryable: repeatable,
      aiGuidance: repeatable ? TRY_AGAIN : CHECK_FIRST,
    },
  );
}
