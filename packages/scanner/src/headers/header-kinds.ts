/** Where the caller is, and under which name it reached the server. */
export const WHEREABOUTS = [
  ...['host', 'forwarded'],
  ...['for', 'host', 'port', 'proto'].map((each) => `x-forwarded-${each}`),
  ...['x-real-ip', 'x-client-ip', 'true-client-ip', 'cf-connecting-ip', 'fastly-client-ip', 'fly-client-ip'],
];

/** Who and where the caller is. */
export const IDENTITY = ['authorization', 'cookie', 'x-api-key', ...WHEREABOUTS];

const TRACING = [
  ...['traceparent', 'tracestate', 'baggage', 'x-request-id', 'x-correlation-id'],
  ...['b3', 'sentry-trace', 'x-amzn-trace-id', 'x-cloud-trace-context'],
];

/** What a call takes from its caller. */
export const FORWARDED = [...IDENTITY, ...TRACING, 'user-agent', 'accept-language'];

/** These describe one message, so those of the caller's own request never fit the call's. */
export const FRAMING =
  /^(content-(length|type|encoding)|connection|transfer-encoding|upgrade|expect|te|trailer)$/;

export const REROUTING = /^(x-forwarded-|proxy-|x-(http-)?method(-override)?$|x-(original|rewrite)-ur[il]$)/;
