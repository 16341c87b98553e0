import type { AddressInfo } from 'node:net';
import { Duplex } from 'node:stream';

type Done = (error?: Error | null) => void;

/** One end of a connection that exists only in memory, with as much of `net.Socket` as web apps use. */
export class MemorySocket extends Duplex {
  readonly localAddress = '127.0.0.1';
  readonly localPort: number;
  readonly remoteFamily: string;
  readonly remotePort = 0;
  /** The end that reads what is written here. */
  peer: MemorySocket | undefined;
  #resumePeer: Done | undefined;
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

  /** Makes the other end of the connection. */
  createPeer(): MemorySocket {
    this.peer = new MemorySocket();
    this.peer.peer = this;
    return this.peer;
  }

  override _write(chunk: Buffer, _encoding: string, done: Done): void {
    this.#idleTimer?.refresh();
    const { peer } = this;
    if (!peer || peer.destroyed || !chunk.length || peer.push(chunk)) done();
    else peer.#resumePeer = done;
  }

  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    this._write(Buffer.concat(writes.map(({ chunk }) => chunk)), 'buffer', done);
  }

  override _read(): void {
    const resume = this.#resumePeer;
    this.#resumePeer = undefined;
    resume?.();
  }

  override _destroy(error: Error | null, done: Done): void {
    clearTimeout(this.#idleTimer);
    this._read();
    done(error);
  }

  destroySoon(): void {
    this.end(() => this.destroy());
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
