import { parseJson } from '../protocol/parse-json';
import { statesLength, type Incoming } from './exchange';
import { Refusal } from './refusal';

/** The JSON body of a request, whether or not the host has read it already. */
export async function readJson(incoming: Incoming, maxBytes: number): Promise<unknown> {
  const { headers } = incoming.caller;
  // A page can post other types to any site without the browser asking first.
  if (!/^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '')) {
    throw new Refusal(415, 'The Content-Type must be application/json.');
  }
  if (Number(headers['content-length']) > maxBytes) throw tooLarge(maxBytes);

  const body = incoming.body();
  if ('then' in body) return parseJson(wholeText(await body, maxBytes));
  if (!('parsed' in body)) return parseJson(await textOf(body, maxBytes));
  const { parsed } = body;
  if (parsed === undefined) {
    throw new Refusal(400, 'The body is empty, or a middleware has read it without leaving it in req.body.');
  }
  const isRaw = typeof parsed === 'string' || ArrayBuffer.isView(parsed);
  if (isRaw) return parseJson(wholeText(parsed as Chunk, maxBytes));
  // The host's parser has a limit of its own, and a chunked or compressed request did not say how large it was.
  if (!statesLength(headers) && isLongerAsJson(parsed, maxBytes)) throw tooLarge(maxBytes);
  return parsed;
}

/** Leaves out white space and escapes. Unlike `JSON.stringify`, it stops at the limit and takes any depth. */
function isLongerAsJson(root: unknown, maxBytes: number): boolean {
  const pending = [root];
  let bytes = 0;
  while (pending.length && bytes <= maxBytes) {
    const value = pending.pop();
    if (typeof value === 'string') {
      bytes += byteLength(value, maxBytes) + '""'.length;
    } else if (typeof value !== 'object' || value === null) {
      bytes += String(value).length;
    } else {
      const parts: unknown[] = Array.isArray(value) ? value : Object.entries(value).flat();
      // One bracket, and after each part a colon, a comma or the other bracket.
      bytes += 1 + (parts.length || 1);
      if (bytes <= maxBytes) for (const part of parts) pending.push(part);
    }
  }
  return bytes > maxBytes;
}

/** Exact up to `maxBytes`. */
function byteLength(chunk: Chunk, maxBytes: number): number {
  const isWide = typeof chunk === 'string' && chunk.length <= maxBytes && /[\u0080-\uffff]/.test(chunk);
  return isWide ? new TextEncoder().encode(chunk).length : chunk.length;
}

type Chunk = Uint8Array | string;

const wholeDecoder = new TextDecoder();

function wholeText(body: Chunk, maxBytes: number): string {
  if (byteLength(body, maxBytes) > maxBytes) throw tooLarge(maxBytes);
  return typeof body === 'string' ? body : wholeDecoder.decode(body);
}

async function textOf(chunks: AsyncIterable<Chunk>, maxBytes: number): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  let size = 0;
  for await (const chunk of chunks) {
    size += byteLength(chunk, maxBytes);
    if (size > maxBytes) throw tooLarge(maxBytes);
    text += typeof chunk === 'string' ? chunk : decoder.decode(chunk, { stream: true });
  }
  return text + decoder.decode();
}

function tooLarge(maxBytes: number): Refusal {
  return new Refusal(
    413,
    `The request is over ${maxBytes} bytes. The maxRequestBytes option sets the limit.`,
  );
}
