import type { Readable, Writable } from 'node:stream';
import { isSkipped } from '../http/backlog';
import { InFlight } from '../lifecycle/in-flight';
import { Channel } from '../mcp/channel';
import { eras } from '../mcp/eras';
import { cancelledIdOf, claimsModernEra, FIRST_MODERN_REVISION, type Message } from '../mcp/messages';
import type { Service } from '../mcp/service';
import { parseJson } from '../protocol/parse-json';
import { INVALID_REQUEST, RpcError } from '../protocol/rpc-error';
import type { Listener } from './listener';
import { readLines } from './read-lines';
import { reserveStdout, type Output } from './reserve-stdout';

const FLUSH_MS = 5000;

export interface StdioOptions {
  /** Where messages are read from on stdio. The default is the process's own. */
  stdin?: Readable;
  /** Where messages are written to on stdio. The default is the process's own. */
  stdout?: Writable;
}

/** Serves one client, of either era, a message to a line. */
export function listenOnStdio(service: Service, options: StdioOptions): Listener {
  const { stdin = process.stdin, stdout = process.stdout } = options;
  const output: Output = stdout === process.stdout ? reserveStdout() : stdout;
  const unflushed = new InFlight();
  const { maxRequestBytes: maxBytes, maxUnreadBytes } = service.limits;
  let unreadBytes = 0;
  let isClosing = false;
  const write = (message: object): void => {
    if (isSkipped(message, unreadBytes, maxUnreadBytes)) return;
    const line = `${JSON.stringify(message)}\n`;
    const bytes = Buffer.byteLength(line);
    unreadBytes += bytes;
    // There is no other client to protect, so this one is not cut off. Its requests wait until it has caught up.
    if (unreadBytes > maxUnreadBytes) stdin.pause();
    unflushed.enter();
    output.write(line, () => {
      unreadBytes -= bytes;
      if (unreadBytes <= maxUnreadBytes && !isClosing) stdin.resume();
      unflushed.leave();
    });
  };
  const connection = connectBothEras(service, write);

  let end: () => void;
  const ended = new Promise<void>((resolve) => (end = resolve));
  const tooLarge = `The message is over ${maxBytes} bytes. The maxRequestBytes option sets the limit.`;
  const stopReading = readLines(stdin, {
    maxBytes,
    onLine(line) {
      let value: unknown;
      try {
        value = parseJson(line);
        connection.deliver(eras.legacy.toMessage(value));
      } catch (error) {
        if (!(error instanceof RpcError)) throw error;
        write(error.toResponse(idOf(value), connection.revision()));
      }
    },
    onOverflow: () => write(new RpcError(INVALID_REQUEST, tooLarge).toResponse(null, connection.revision())),
    onEnd: () => end(),
  });
  // A broken pipe: the client has gone.
  stdout.on('error', () => end());

  return {
    ended,
    async close() {
      isClosing = true;
      stopReading();
      await service.drain();
      await connection.close();
      await unflushed.idle(FLUSH_MS);
      output.release?.();
    },
  };
}

/** A client may probe in one era and then fall back to the other, so each message is routed by itself. */
function connectBothEras(service: Service, write: (message: object) => void) {
  const legacy = new Channel(service.inFlight, { write });
  const modern = new Channel(service.inFlight, { write });
  let modernServer: { close(): Promise<void> } | undefined;
  eras.legacy.connect(service, legacy);
  return {
    revision: () => legacy.revision ?? (modernServer && FIRST_MODERN_REVISION),
    deliver(message: Message): void {
      if (cancelledIdOf(message) !== undefined) {
        // A cancellation need not say which era it is of.
        legacy.deliver(message);
        modern.deliver(message);
      } else if (claimsModernEra(message)) {
        modernServer ??= eras.modern.connect(service, modern);
        modern.deliver(message);
      } else {
        legacy.deliver(message);
      }
    },
    async close(): Promise<void> {
      await modernServer?.close();
      await legacy.close();
    },
  };
}

function idOf(value: unknown): string | number | null {
  const id = (value as { id?: unknown } | null | undefined)?.id;
  return typeof id === 'string' || typeof id === 'number' ? id : null;
}
