import type { Context } from '@x/core';
import { FORWARDED, FRAMING } from '../headers/header-kinds';
import type { ScanOptions } from '../scan-options';
import { refuseArgument } from './refuse-argument';
import { isPlainList } from './spellings';

export interface HeaderArgument {
  key: string;
  name: string;
  value: unknown;
}

export type HeaderWriter = (args: readonly HeaderArgument[], context: Context) => Record<string, string>;

/** The host of a call that came by no request, as on stdio. */
export const DEFAULT_HOST = 'localhost';

/** Arguments give way to the caller's own headers, and those to the fixed ones. */
export function headerWriter({ headers = {}, forwardHeaders = [] }: ScanOptions): HeaderWriter {
  const forwarded = [...FORWARDED, ...forwardHeaders.map((name) => name.toLowerCase())].filter(
    (name) => !FRAMING.test(name),
  );
  const fixed = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return (args, { request }) => {
    const written: Record<string, string> = { host: DEFAULT_HOST, accept: 'application/json, */*;q=0.8' };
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
