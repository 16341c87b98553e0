import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Duplex } from 'node:stream';

type Done = (error?: Error | null) => void;

/** The app's end of a connection that exists only in memory, with as much of `net.Socket` as web apps use. */
export class MemorySocket extends Duplex {
  readonly localAddress = '127.0.0.1';
  readonly localPort: number;
  readonly remoteFamily: string;
  readonly remotePort = 0;
  onRequest: ((req: IncomingMessage, res: ServerResponse) => void) | undefined;
  /** Takes what the app writes. Where it gives false, the app is held back until `resumeWriting`. */
  onWritten: ((bytes: Buffer) => boolean) | undefined;
  #heldBack: Done | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly remoteAddress = '127.0.0.1',
    /** Absent on a plain connection, as on a real socket. */
    readonly encrypted?: true,
  ) {
    super();
    this.localPort = encrypted ? 443 : 80;
    this.remoteFamily = remoteAddress.includes(':') ? 'IPv6' : 'IPv4';
  }

  resumeWriting(): void {
    const resume = this.#heldBack;
    this.#heldBack = undefined;
    resume?.();
  }

  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    this.#idleTimer?.refresh();
    // Always a copy, since a writer may reuse its buffer.
    if (this.onWritten?.(Buffer.concat(writes.map(({ chunk }) => chunk))) === false) this.#heldBack = done;
    else done();
  }

  override _read(): void {
    // The whole request is handed over at the start.
  }

  override _destroy(error: Error | null, done: Done): void {
    clearTimeout(this.#idleTimer);
    this.resumeWriting();
    done(error);
  }

  destroySoon(): void {
    this.end();
  }

  setTimeout(milliseconds: number, onTimeout?: () => void): this {
    clearTimeout(this.#idleTimer);
    this.#idleTimer = undefined;
    if (milliseconds > 0 && !this.destroyed) {
      // A longer delay overflows the timer, which then fires at once.
      const delay = Math.min(milliseconds, 2 ** 31 - 1);
      this.#idleTimer = setTimeout(() => this.emit('timeout'), delay).unref();
      if (onTimeout) this.once('timeout', onTimeout);
    }
    return this;
  }

  address(): AddressInfo {
    return { address: this.localAddress, family: 'IPv4', port: this.localPort };
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }
}
