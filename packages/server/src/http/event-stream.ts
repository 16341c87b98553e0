import { unref } from '../lifecycle/unref';
import type { Reply } from './exchange';

// Proxies commonly cut a connection that has been silent for 30 or 60 seconds.
const KEEP_ALIVE_MS = 15_000;

const encoder = new TextEncoder();

/** `no-transform` and `x-accel-buffering` keep compression middleware and nginx from holding events back. */
export const EVENT_STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** A reply of server-sent events. */
export class EventStream {
  readonly reply: Reply;
  #controller: ReadableStreamDefaultController<Uint8Array> | undefined;
  readonly #keepAlive = setInterval(() => this.#write(':\n\n'), KEEP_ALIVE_MS);

  /** `onEnd` is called once, whichever side ends the stream. */
  constructor(private readonly onEnd?: () => void) {
    unref(this.#keepAlive);
    const body = new ReadableStream<Uint8Array>({
      start: (controller) => void (this.#controller = controller),
      cancel: () => this.#release(),
    });
    this.reply = { status: 200, headers: { ...EVENT_STREAM_HEADERS }, body };
    // Some runtimes hold the headers back until the body begins.
    this.#write(':\n\n');
  }

  send(message: object): void {
    this.sendEvent('message', JSON.stringify(message));
  }

  sendEvent(name: string, line: string): void {
    this.#write(`event: ${name}\ndata: ${line}\n\n`);
  }

  end(): void {
    this.#controller?.close();
    this.#release();
  }

  #write(text: string): void {
    this.#controller?.enqueue(encoder.encode(text));
  }

  #release(): void {
    if (!this.#controller) return;
    this.#controller = undefined;
    clearInterval(this.#keepAlive);
    this.onEnd?.();
  }
}
