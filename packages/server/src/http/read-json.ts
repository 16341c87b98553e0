import { parseJson } from '../protocol/parse-json';
import type { Incoming } from './exchange';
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
  return isRaw ? parseJson(wholeText(parsed as Chunk, maxBytes)) : parsed;
}

type Chunk = Uint8Array | string;

const wholeDecoder = new TextDecoder();

function wholeText(body: Chunk, maxBytes: number): string {
  if (body.length > maxBytes) throw tooLarge(maxBytes);
  return typeof body === 'string' ? body : wholeDecoder.decode(body);
}

async function textOf(chunks: AsyncIterable<Chunk>, maxBytes: number): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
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
