import { unref } from '../lifecycle/unref';
import { isSkipped, type Backlog } from './backlog';
import type { Reply } from './exchange';

// Proxies commonly cut a connection that has been silent for 30 or 60 seconds.
const KEEP_ALIVE_MS = 15_000;

const encoder = new TextEncoder();

/** `no-transform` and `x-accel-buffering` keep compression middleware and nginx from holding events back. */
const HEADERS = {
  'content-type': 'text/event-stream',
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** A reply of server-sent events. They wait here, and count towards the backlog, until the reader asks for them. */
export class EventStream {
  readonly reply: Reply;
  #controller: ReadableStreamDefaultController<Uint8Array> | undefined;
  readonly #keepAlive = setInterval(() => this.#unreadBytes || this.#write(':\n\n'), KEEP_ALIVE_MS);
  readonly #unread: Uint8Array[] = [];
  #unreadBytes = 0;
  #isReaderWaiting = false;
  #hasEnded = false;

  /** `onEnd` is called once, whichever side ends the stream. */
  constructor(
    private readonly backlog: Backlog,
    private readonly onEnd?: () => void,
  ) {
    unref(this.#keepAlive);
    const body = new ReadableStream<Uint8Array>(
      {
        start: (controller) => void (this.#controller = controller),
        pull: () => {
          this.#isReaderWaiting = true;
          this.#handOver();
        },
        cancel: () => this.#discard(),
      },
      { highWaterMark: 0 },
    );
    this.reply = { status: 200, headers: { ...HEADERS }, body };
    // Some runtimes hold the headers back until the body begins.
    this.#write(':\n\n');
  }

  /** Passes on the messages of an SDK's stream, which by itself would hold any number of them. */
  static relay(source: ReadableStream<Uint8Array>, backlog: Backlog): EventStream {
    const reader = source.pipeThrough(new TextDecoderStream()).getReader();
    const stream = new EventStream(backlog, () => void reader.cancel().catch(() => undefined));
    const pump = async (): Promise<void> => {
      let rest = '';
      for (let step = await reader.read(); !step.done; step = await reader.read()) {
        const lines = (rest + step.value).split('\n');
        rest = lines.pop() ?? '';
        for (const line of lines)
          if (line.startsWith('data:')) stream.send(JSON.parse(line.slice(5)) as object);
      }
      stream.end();
    };
    pump().catch(() => stream.cutOff());
    return stream;
  }

  send(message: object): void {
    if (isSkipped(message, this.#unreadBytes, this.backlog.maxBytes)) return;
    this.sendEvent('message', JSON.stringify(message));
  }

  sendEvent(name: string, line: string): void {
    this.#write(`event: ${name}\ndata: ${line}\n\n`);
  }

  /** The reader still gets what has been sent. */
  end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    clearInterval(this.#keepAlive);
    this.#handOver();
    this.onEnd?.();
  }

  cutOff(): void {
    this.#controller?.error(new Error('The event stream was cut off.'));
    this.#discard();
  }

  #write(text: string): void {
    this.backlog.makeRoom();
    if (this.#hasEnded) return;
    const chunk = encoder.encode(text);
    this.#unread.push(chunk);
    this.#unreadBytes += chunk.length;
    this.#handOver();
  }

  #handOver(): void {
    const chunk = this.#isReaderWaiting && this.#unread.shift();
    if (chunk) {
      this.#isReaderWaiting = false;
      this.#unreadBytes -= chunk.length;
      this.#controller?.enqueue(chunk);
    }
    this.backlog.record(this, this.#unreadBytes);
    if (!this.#hasEnded || this.#unread.length) return;
    this.#controller?.close();
    this.#controller = undefined;
  }

  #discard(): void {
    this.#controller = undefined;
    this.#unread.length = 0;
    this.#unreadBytes = 0;
    this.backlog.record(this, 0);
    this.end();
  }
}
