import type { Socket } from 'node:net';
import { byMessage, notUnderstood, type Gate, type GateContext } from './gate';
import { mayPass, splitStatements } from './sql';

const HEADER_LENGTH = 4;
const MAX_PAYLOAD = 0xffffff;
const CLIENT = { compress: 1 << 5, zstd: 1 << 26, queryAttributes: 1 << 27 };
const [QUERY, PREPARE] = [0x03, 0x16];
/** Quit, choose a database, ping, set an option, and all that is done with a statement once it is prepared. */
const HARMLESS_COMMANDS = [0x01, 0x02, 0x0e, 0x1b, 0x17, 0x18, 0x19, 0x1a, 0x1c];
/** A query's count of attributes, which is none, and of their sets, which is always one. */
const NO_ATTRIBUTES = Buffer.from([0, 1]);

/** Makes the session read-only before its first command, and replaces the statements that would write. */
export function mysqlGate({ holdBack }: GateContext): Gate {
  let capabilities: number | undefined;
  let isReadOnly = false;

  const withoutWrites = (sql: string, isPrepared: boolean): string =>
    splitStatements(sql, 'mysql')
      .map((statement) => {
        if (mayPass(statement)) return statement.text;
        holdBack();
        const parameters = isPrepared ? (statement.words.match(/\?/g) ?? []) : [];
        return `DO ${['0', ...parameters].join(', ')}`;
      })
      .join(';');

  const measure = (bytes: Buffer) =>
    bytes.length < HEADER_LENGTH ? undefined : HEADER_LENGTH + bytes.readUIntLE(0, 3);

  return byMessage(measure, (packet, socket) => {
    const payload = packet.subarray(HEADER_LENGTH);
    capabilities ??= payload.readUInt32LE(0);
    if (capabilities & (CLIENT.compress | CLIENT.zstd)) throw notUnderstood('A compressed connection');
    if (payload.length === MAX_PAYLOAD) throw notUnderstood('A statement of this size');
    // Only a command has the sequence number 0. The rest is the handshake.
    if (packet[3] !== 0) return packet;

    const attributes = capabilities & CLIENT.queryAttributes ? NO_ATTRIBUTES : Buffer.alloc(0);
    const [command = 0] = payload;
    let checked = packet;
    if (command === QUERY || command === PREPARE) {
      const head = Buffer.concat([Buffer.of(command), command === QUERY ? attributes : Buffer.alloc(0)]);
      if (!head.equals(payload.subarray(0, head.length))) throw notUnderstood('A query with attributes');
      checked = frame(head, withoutWrites(payload.toString('latin1', head.length), command === PREPARE));
    } else if (!HARMLESS_COMMANDS.includes(command)) throw notUnderstood(`MySQL command ${command}`);

    if (isReadOnly) return checked;
    isReadOnly = true;
    swallowOkPacket(socket);
    const readOnly = frame(
      Buffer.concat([Buffer.of(QUERY), attributes]),
      'SET SESSION TRANSACTION READ ONLY',
    );
    return Buffer.concat([readOnly, checked]);
  });
}

/** Keeps the reply to our own statement from the client, which did not ask. */
function swallowOkPacket(socket: Socket): void {
  let received = Buffer.alloc(0);
  const push = socket.push.bind(socket);
  socket.push = (chunk: Buffer | null) => {
    if (chunk === null) return push(null);
    received = Buffer.concat([received, chunk]);
    const length = received.length < HEADER_LENGTH ? Infinity : HEADER_LENGTH + received.readUIntLE(0, 3);
    if (received.length < length) return true;
    socket.push = push;
    if (received[HEADER_LENGTH] === 0) return received.length === length || push(received.subarray(length));
    socket.destroy(notUnderstood('A server with no read-only sessions'));
    return false;
  };
}

function frame(head: Buffer, sql: string): Buffer {
  const packet = Buffer.concat([Buffer.alloc(HEADER_LENGTH), head, Buffer.from(sql, 'latin1')]);
  packet.writeUIntLE(packet.length - HEADER_LENGTH, 0, 3);
  return packet;
}
