import type { Readable } from 'node:stream';

const NEWLINE = 0x0a;

interface LineReader {
  maxBytes: number;
  onLine(line: string): void;
  /** Called in place of `onLine` for a line that is too long. */
  onOverflow(): void;
  onEnd(): void;
}

/** Reads lines until the returned function is called. Unlike readline, it never holds an endless line. */
export function readLines(input: Readable, reader: LineReader): () => void {
  let parts: Buffer[] = [];
  let size = 0;
  const append = (part: Buffer): void => {
    size += part.length;
    if (size <= reader.maxBytes) parts.push(part);
  };
  const flush = (): void => {
    const line = size > reader.maxBytes ? undefined : Buffer.concat(parts).toString().trim();
    parts = [];
    size = 0;
    if (line === undefined) reader.onOverflow();
    else if (line) reader.onLine(line);
  };
  const onData = (chunk: Buffer | string): void => {
    let rest = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      append(rest.subarray(0, end));
      rest = rest.subarray(end + 1);
      flush();
    }
    append(rest);
  };
  const onEnd = (): void => {
    stop();
    flush();
    reader.onEnd();
  };
  const stop = (): void => {
    input.off('data', onData).off('end', onEnd).off('close', onEnd).pause();
  };

  input.on('data', onData).on('end', onEnd).on('close', onEnd).on('error', onEnd).resume();
  if (input.readableEnded || input.destroyed) queueMicrotask(onEnd);
  return stop;
}
