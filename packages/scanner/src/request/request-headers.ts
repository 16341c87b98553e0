import { invalidInputs, type Context } from '@x/core';
import type { ScanOptions } from '../scan-options';

const CREDENTIALS = ['authorization', 'cookie', 'x-api-key'];
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto', 'x-real-ip'];
const FORWARDED = [
  ...CREDENTIALS,
  ...PROXY_HEADERS,
  'host',
  'user-agent',
  'accept-language',
  'traceparent',
  'tracestate',
  'baggage',
  'x-request-id',
];

export interface HeaderArgument {
  key: string;
  name: string;
  value: unknown;
}

export type HeaderWriter = (args: readonly HeaderArgument[], context: Context) => Record<string, string>;

/** Whether a header says who or where the caller is, or frames the message, so that no argument may set it. */
export function isReservedHeader(name: string): boolean {
  const lowerCase = name.toLowerCase();
  return (
    [...CREDENTIALS, ...PROXY_HEADERS, 'host', 'connection', 'transfer-encoding'].includes(lowerCase) ||
    /^(x-forwarded|proxy|content)-/.test(lowerCase)
  );
}

/** Arguments give way to the caller's own headers, and those to the fixed ones. */
export function headerWriter({ headers = {}, forwardHeaders = [] }: ScanOptions): HeaderWriter {
  const forwarded = [...FORWARDED, ...forwardHeaders.map((name) => name.toLowerCase())];
  const fixed = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return (args, { request }) => {
    const written: Record<string, string> = { host: 'localhost', accept: 'application/json, */*;q=0.8' };
    for (const argument of args) written[argument.name.toLowerCase()] = headerText(argument);
    for (const name of forwarded) {
      const value = request?.headers[name];
      if (value !== undefined) written[name] = value;
    }
    return Object.assign(written, fixed);
  };
}

function headerText({ key, value }: HeaderArgument): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  if (/^[\t\x20-\x7e\x80-\xff]*$/.test(text)) return text;
  throw invalidInputs([{ path: `/${key}`, keyword: 'pattern', message: 'must be one line of Latin-1 text' }]);
}
