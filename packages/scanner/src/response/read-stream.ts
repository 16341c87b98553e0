import { ModuleResult, type HttpDetails } from '@x/core';
import type { AppResponse } from '../adapter';
import { decoderFor } from './decode-body';
import { readBody } from './read-body';
import { streamTimeLeft, type RouteCall } from './route-call';
import type { StreamFormat } from './stream-parsers';

const MAX_ITEMS = 10_000;
const MAX_MIB = 16;
const MAX_PROGRESS_LENGTH = 1000;

/** Reports each item of a stream as progress, and gives the list of them, with a note where it is not whole. */
export async function readStream(
  response: AppResponse,
  format: StreamFormat,
  { http, ...call }: RouteCall & { http: HttpDetails },
): Promise<ModuleResult> {
  const { signal, reportProgress } = call.request.context;
  const items: string[] = [];
  let overflowed = false;
  const parser = format((json, written) => {
    overflowed = items.length === MAX_ITEMS;
    if (overflowed) return;
    const isLong = written.length > MAX_PROGRESS_LENGTH;
    const message = isLong ? `${written.slice(0, MAX_PROGRESS_LENGTH)}…` : written;
    reportProgress({ progress: items.push(json), message });
  });
  const overflow = (): string | undefined => (overflowed ? `it has more than ${MAX_ITEMS} items` : undefined);
  const decoder = decoderFor(response.headers['content-type']);

  let reason = await readBody(response, { maxMib: MAX_MIB, maxMs: streamTimeLeft(call) }, (chunk) => {
    parser.feed(decoder.decode(chunk, { stream: true }));
    return overflow();
  }).catch((error: unknown) => {
    if (signal.aborted || !items.length) throw error;
    return 'the API broke it off';
  });
  if (!reason) parser.end?.();
  reason ??= overflow();

  const text = `[${items.join(',')}]`;
  return new ModuleResult({
    output: JSON.parse(text),
    content: [{ type: 'text', text }],
    http,
    incomplete: reason && `The stream was stopped after ${items.length} items, because ${reason}.`,
  });
}
