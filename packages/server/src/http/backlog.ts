import type { Logger } from '@x/core';

/** A reader that is this far behind is sent no progress, which a later report or the result makes up for. */
const MOST_PROGRESS_BYTES = 4 * 1024 * 1024;

interface Stream {
  /** Ends the stream at once, and drops what its reader has not taken. */
  cutOff(): void;
}

/** What all the streams of a server hold for their readers. It is one sum, as a client can open many streams. */
export class Backlog {
  /** The stream whose reader has gone longest without reading comes first. */
  readonly #bytesByStream = new Map<Stream, number>();
  #bytes = 0;

  constructor(
    readonly maxBytes: number,
    private readonly logger: Logger,
  ) {}

  /** Cuts off readers until the rest are within the limit. It comes before a write, so one message of any size fits. */
  makeRoom(): void {
    for (const [stream, bytes] of this.#bytesByStream) {
      if (this.#bytes <= this.maxBytes) return;
      this.logger.warn(
        {},
        `A client that left ${bytes} bytes unread was cut off. The maxUnreadBytes option sets the limit.`,
      );
      stream.cutOff();
    }
  }

  /** Notes how much a stream holds now. */
  record(stream: Stream, bytes: number): void {
    const before = this.#bytesByStream.get(stream) ?? 0;
    this.#bytes += bytes - before;
    if (bytes < before) this.#bytesByStream.delete(stream);
    if (bytes) this.#bytesByStream.set(stream, bytes);
  }
}

/** Whether a message is left out for a reader that has this much to read. Progress must leave room for results. */
export function isSkipped(message: object, unreadBytes: number, maxUnreadBytes: number): boolean {
  const isBehind = unreadBytes > Math.min(MOST_PROGRESS_BYTES, maxUnreadBytes / 2);
  return isBehind && 'method' in message && message.method === 'notifications/progress';
}
