import type { Socket } from 'node:net';
import { HELD_BACK } from '../../contain/app-run';
import { byMessage, notUnderstood, type Gate, type GateContext } from './gate';
import { expectsRows, mayPass, splitStatements } from './sql';

const PROTOCOL_MAJOR = 3;
/** What the codes of the requests for TLS and for cancelling begin with, where a start-up message has its version. */
const SPECIAL_REQUEST = 1234;
const TEXT_TYPE = 25;

const READ_ONLY = Buffer.from('default_transaction_read_only\0on\0\0');
const REPORT_OF_WRITABLE = 'default_transaction_read_only\0off\0';
const READY_FOR_QUERY = 'Z\0\0\0\x05';
const NO_ROWS = 'SELECT WHERE false';
const REFUSAL = `DO $$BEGIN RAISE read_only_sql_transaction USING MESSAGE = 'A write was ${HELD_BACK}'; END$$`;

/** Starts the session read-only, and replaces the statements that would write. */
export function postgresGate({ holdBack }: GateContext): Gate {
  let hasStarted = false;

  const withoutWrites = (sql: string): string =>
    splitStatements(sql, 'standard')
      .map((statement) => {
        if (mayPass(statement)) return statement.text;
        holdBack();
        if (/^(BEGIN|START)\b/.test(statement.words)) return 'BEGIN';
        return expectsRows(statement) ? REFUSAL : NO_ROWS;
      })
      .join(';');

  const measure = (bytes: Buffer): number | undefined => {
    const typeLength = hasStarted ? 1 : 0;
    return bytes.length < typeLength + 4 ? undefined : typeLength + bytes.readInt32BE(typeLength);
  };

  return byMessage(measure, (message, socket) => {
    if (!hasStarted) {
      const version = message.readUInt16BE(4);
      if (version === SPECIAL_REQUEST) return message;
      if (version !== PROTOCOL_MAJOR) throw notUnderstood('This PostgreSQL protocol');
      hasStarted = true;
      refuseWritableSession(socket);
      return frame('', message.subarray(4, -1), READ_ONLY);
    }

    const [type, body] = [message.toString('latin1', 0, 1), message.subarray(5)];
    if (type === 'F') throw notUnderstood('A function call');
    if (type !== 'Q' && type !== 'P') return message;
    // A Parse message has a name before its SQL, and its parameters' types after it.
    const start = type === 'P' ? body.indexOf(0) + 1 : 0;
    const end = body.indexOf(0, start);
    const sql = body.toString('latin1', start, end);
    const harmless = withoutWrites(sql);
    if (harmless === sql) return message;
    const types = type === 'P' ? [parameterTypes(sql, body.subarray(end + 1))] : [];
    return frame(type, body.subarray(0, start), Buffer.from(`${harmless}\0`, 'latin1'), ...types);
  });
}

/** Some poolers drop the setting without a word. From version 14 on, the server reports what is in force. */
function refuseWritableSession(socket: Socket): void {
  let greeting = '';
  const push = socket.push.bind(socket);
  socket.push = (chunk: Buffer | null) => {
    greeting += chunk?.toString('latin1') ?? '';
    if (greeting.includes(READY_FOR_QUERY)) socket.push = push;
    if (!greeting.includes(REPORT_OF_WRITABLE)) return push(chunk);
    socket.destroy(notUnderstood('A session that is not read-only'));
    return false;
  };
}

/** The client will still send its parameters, and the server cannot infer the type of one that nothing uses. */
function parameterTypes(sql: string, declared: Buffer): Buffer {
  const words = splitStatements(sql, 'standard').flatMap(
    (statement) => statement.words.match(/\$\d+/g) ?? [],
  );
  const known = declared.readUInt16BE(0);
  const count = words.reduce((most, word) => Math.max(most, Number(word.slice(1))), known);
  const types = Buffer.alloc(2 + 4 * count);
  types.writeUInt16BE(count);
  for (let index = 0; index < count; index++) {
    const type = index < known ? declared.readUInt32BE(2 + 4 * index) : 0;
    types.writeUInt32BE(type || TEXT_TYPE, 2 + 4 * index);
  }
  return types;
}

function frame(type: string, ...parts: Buffer[]): Buffer {
  const message = Buffer.concat([Buffer.from(type), Buffer.alloc(4), ...parts]);
  message.writeInt32BE(message.length - type.length, type.length);
  return message;
}
