export const MAX_HEAD_BYTES = 1024 * 1024;
const STATUS_LINE = /^HTTP\/1\.[01] (\d{3})(?: |$)/;
/** A repeat of these is dropped, as Node's client drops it. Others are joined. */
const SINGLE = /^(content-(type|length)|etag|last-modified|location|retry-after)$/;

export interface ResponseHead {
  status: number;
  headers: Record<string, string>;
}

type Step = 'head' | 'chunk size' | 'chunk' | 'chunk end' | 'body' | 'done';

/**
 * Reads the one HTTP/1.1 response that an app writes to its socket. Node's own parser is public only as part of
 * its client, which costs as much as the rest of a dispatch and which tracers and mocks take for a real request.
 */
export class ResponseParser {
  /** Present once the final status and the headers have arrived. */
  head: ResponseHead | undefined;
  #step: Step = 'head';
  #unread: Buffer | undefined;
  /** Of the chunk or the body. Without a stated length, the body ends with the connection. */
  #bytesLeft = 0;

  constructor(private readonly method: string) {}

  get isComplete(): boolean {
    return this.#step === 'done';
  }

  get endsWithConnection(): boolean {
    return this.#bytesLeft === Infinity;
  }

  /** Gives the parts of the body that are among these bytes. Throws for what is not HTTP. */
  read(bytes: Buffer): Buffer[] {
    const parts: Buffer[] = [];
    const data = this.#unread ? Buffer.concat([this.#unread, bytes]) : bytes;
    this.#unread = undefined;
    for (let at = 0; at < data.length && this.#step !== 'done';) {
      if (this.#step === 'body' || this.#step === 'chunk') {
        const part = data.subarray(at, at + this.#bytesLeft);
        parts.push(part);
        at += part.length;
        this.#bytesLeft -= part.length;
        if (!this.#bytesLeft) this.#step = this.#step === 'body' ? 'done' : 'chunk end';
        continue;
      }
      const ending = this.#step === 'head' ? '\r\n\r\n' : '\r\n';
      const end = data.indexOf(ending, at, 'latin1');
      if ((end < 0 ? data.length : end) - at > MAX_HEAD_BYTES) throw new Error('The headers are over 1 MiB.');
      if (end < 0) {
        this.#unread = data.subarray(at);
        break;
      }
      this.#step = this.#after(data.toString('latin1', at, end));
      at = end + ending.length;
    }
    return parts;
  }

  #after(text: string): Step {
    if (this.#step === 'head') return this.#afterHead(headOf(text));
    if (this.#step === 'chunk end') {
      if (text) throw new Error('A chunk is longer than its stated size.');
      return 'chunk size';
    }
    if (!/^[\da-f]{1,12}(;|$)/i.test(text)) throw new Error('A chunk has no size.');
    this.#bytesLeft = parseInt(text, 16);
    return this.#bytesLeft ? 'chunk' : 'done';
  }

  #afterHead(head: ResponseHead): Step {
    const { status, headers } = head;
    if (status === 101) throw new Error('The app switched to another protocol.');
    if (status < 200) return 'head';
    const length = headers['content-length'];
    if (length !== undefined && !/^\d+$/.test(length)) throw new Error('The Content-Length is no number.');
    this.head = head;
    if (this.method === 'HEAD' || status === 204 || status === 304) return 'done';
    if (/\bchunked$/i.test(headers['transfer-encoding'] ?? '')) return 'chunk size';
    this.#bytesLeft = Number(length ?? Infinity);
    return this.#bytesLeft ? 'body' : 'done';
  }
}

function headOf(text: string): ResponseHead {
  const lines = text.split('\r\n');
  const status = STATUS_LINE.exec(lines.shift() ?? '')?.[1];
  if (!status) throw new Error('The answer has no status line.');
  const headers: Record<string, string> = {};
  for (const line of lines) {
    const colon = line.indexOf(':');
    if (colon < 1) throw new Error('A header has no name.');
    const name = line.slice(0, colon).toLowerCase();
    const value = line.slice(colon + 1).trim();
    if (!Object.hasOwn(headers, name)) headers[name] = value;
    else if (!SINGLE.test(name)) headers[name] = [headers[name], value].join(', ');
  }
  return { status: Number(status), headers };
}
