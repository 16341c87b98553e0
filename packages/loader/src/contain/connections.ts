import { Socket } from 'node:net';

/** Sees the bytes that are written to a socket, and gives those to send. If it throws, the connection ends. */
type WriteFilter = (bytes: Buffer, socket: Socket) => Buffer;

/** Commands that a working server answers only once something happens. */
const LONG_POLL = /maxAwaitTimeMS|\r\n(b[lrz]m?pop\w*|blmove|xread\w*)\r\n/i;
/** Start-up is still talking to a service if it wrote to it this recently, in milliseconds. */
const BETWEEN_QUERIES_MS = 40;

const filters = new WeakMap<Socket, WriteFilter[]>();

/** An app's connections, watched to tell a service that is at work from one that is down. */
export class Connections {
  #all: Connection[] = [];

  /** Asked of each socket, since some clients remove every listener from one that has failed. */
  get #open(): Connection[] {
    return (this.#all = this.#all.filter(({ socket }) => !socket.destroyed));
  }

  watch(socket: Socket, address: string): void {
    this.#all.push(new Connection(socket, address));
  }

  /** Whether a service owes the app a reply. One that has never said anything is waited for only so long. */
  areBusy(patienceMs: number): boolean {
    return this.#open.some((each) => each.isOwedReply || each.silentMs < patienceMs);
  }

  /** The address of a service that has said nothing for this long. */
  silentFor(patienceMs: number): string | undefined {
    return this.#open.find(({ silentMs }) => silentMs >= patienceMs)?.address;
  }

  closeAll(): void {
    for (const { socket } of this.#open) socket.destroy();
  }
}

class Connection {
  readonly #openedAt = performance.now();
  #request: { socket: Socket; readBefore: number; at: number } | undefined;

  constructor(
    readonly socket: Socket,
    readonly address: string,
  ) {
    interceptWrites(socket, (bytes, writer) => {
      const waitsForEvent = !bytes.length || LONG_POLL.test(bytes.toString('latin1', 0, 1000));
      const request = { socket: writer, readBefore: writer.bytesRead, at: performance.now() };
      this.#request = waitsForEvent ? undefined : request;
      return bytes;
    });
  }

  get isOwedReply(): boolean {
    if (!this.#request || !this.socket.bytesRead) return false;
    const { socket, readBefore, at } = this.#request;
    return socket.bytesRead === readBefore || performance.now() - at < BETWEEN_QUERIES_MS;
  }

  /** Not a number once the service has spoken. */
  get silentMs(): number {
    return this.socket.bytesRead ? NaN : performance.now() - this.#openedAt;
  }
}

/** Where a call of `socket.connect` leads. `net.connect` passes its arguments on in an array. */
export function addressIn(args: unknown[]): string {
  const [first, second] = args.flat();
  const given = typeof first === 'object' ? first : { port: first, host: second };
  const { path, port, host } = given as Record<string, unknown>;
  if (typeof path === 'string' || Number.isNaN(Number(port))) return String(path ?? port);
  return `${typeof host === 'string' ? host : 'localhost'}:${String(port)}`;
}

let isIntercepting = false;

/** Has the filter see what is written to the socket before it is encrypted. Filters run in the order of adding. */
export function interceptWrites(socket: Socket, filter: WriteFilter): void {
  if (!filters.has(socket)) socket.once('close', () => filters.delete(socket));
  filters.set(socket, [...(filters.get(socket) ?? []), filter]);
  if (isIntercepting) return;
  isIntercepting = true;

  const { _write: write, _writev: writeMany } = Socket.prototype as Record<keyof Socket, unknown> as Record<
    '_write' | '_writev',
    (this: Socket, ...args: unknown[]) => void
  >;
  Socket.prototype._writev = function (chunks, done) {
    const own = filtersOf(this);
    if (!own) return writeMany.call(this, chunks, done);
    let bytes: Buffer = Buffer.concat(chunks.map(({ chunk, encoding }) => toBytes(chunk, encoding)));
    try {
      for (const each of own) bytes = each(bytes, this);
    } catch (error) {
      return done(error as Error);
    }
    write.call(this, bytes, 'buffer', done);
  };
  Socket.prototype._write = function (chunk: unknown, encoding, done) {
    if (filtersOf(this)) Socket.prototype._writev?.call(this, [{ chunk, encoding }], done);
    else write.call(this, chunk, encoding, done);
  };
}

/** A connection that turns to TLS is written to through a second socket, which names the first only privately. */
function filtersOf(socket: Socket & { _parent?: Socket | null }): WriteFilter[] | undefined {
  return filters.get(socket) ?? (socket._parent ? filters.get(socket._parent) : undefined);
}

const toBytes = (chunk: unknown, encoding: BufferEncoding): Uint8Array =>
  typeof chunk === 'string' ? Buffer.from(chunk, encoding) : (chunk as Uint8Array);
