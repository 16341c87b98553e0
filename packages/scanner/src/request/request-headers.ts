import type { Context } from '@x/core';
import type { ScanOptions } from '../scan-options';
import { refuseArgument } from './refuse-argument';
import { isPlainList } from './spellings';

/** Who and where the caller is. */
const IDENTITY = [
  ...['authorization', 'cookie', 'x-api-key', 'host', 'forwarded'],
  ...['for', 'host', 'port', 'proto'].map((each) => `x-forwarded-${each}`),
  ...['x-real-ip', 'x-client-ip', 'true-client-ip', 'cf-connecting-ip', 'fastly-client-ip', 'fly-client-ip'],
];
const TRACING = [
  ...['traceparent', 'tracestate', 'baggage', 'x-request-id', 'x-correlation-id'],
  ...['b3', 'sentry-trace', 'x-amzn-trace-id', 'x-cloud-trace-context'],
];
const FORWARDED = [...IDENTITY, ...TRACING, 'user-agent', 'accept-language'];

/** These describe one message, so those of the caller's own request never fit the call's. */
const FRAMING = /^(content-(length|type|encoding)|connection|transfer-encoding|upgrade|expect|te|trailer)$/;
const REROUTING = /^(x-forwarded-|proxy-|x-(http-)?method(-override)?$|x-(original|rewrite)-ur[il]$)/;

export interface HeaderArgument {
  key: string;
  name: string;
  value: unknown;
}

export type HeaderWriter = (args: readonly HeaderArgument[], context: Context) => Record<string, string>;

/**
 * Whether no argument may set a header: it says who or where the caller is, frames or reroutes the message,
 * or is one that the options take from elsewhere.
 */
export function isReservedHeader(name: string, { headers = {}, forwardHeaders = [] }: ScanOptions): boolean {
  const lowerCase = name.toLowerCase();
  return (
    [...IDENTITY, ...Object.keys(headers), ...forwardHeaders].some(
      (each) => each.toLowerCase() === lowerCase,
    ) ||
    FRAMING.test(lowerCase) ||
    REROUTING.test(lowerCase)
  );
}

/** Arguments give way to the caller's own headers, and those to the fixed ones. */
export function headerWriter({ headers = {}, forwardHeaders = [] }: ScanOptions): HeaderWriter {
  const forwarded = [...FORWARDED, ...forwardHeaders.map((name) => name.toLowerCase())].filter(
    (name) => !FRAMING.test(name),
  );
  const fixed = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return (args, { request }) => {
    const written: Record<string, string> = { host: 'localhost', accept: 'application/json, */*;q=0.8' };
    for (const argument of args) {
      if (argument.value !== null) written[argument.name.toLowerCase()] = headerText(argument);
    }
    for (const name of forwarded) {
      const value = request?.headers[name];
      if (value !== undefined) written[name] = value;
    }
    return Object.assign(written, fixed);
  };
}

function headerText({ key, value }: HeaderArgument): string {
  const text =
    typeof value === 'string' ? value : isPlainList(value) ? value.join(',') : JSON.stringify(value);
  if (/^[\t\x20-\x7e\x80-\xff]*$/.test(text)) return text;
  throw refuseArgument(key, 'pattern', 'must be one line of Latin-1 text');
}
