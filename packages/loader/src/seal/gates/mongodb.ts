import { HELD_BACK } from '../../contain/app-run';
import { byMessage, notUnderstood, type Gate, type GateContext } from './gate';

const HEADER_LENGTH = 16;
const [OP_QUERY, OP_MSG] = [2004, 2013];
const EXPECTS_NO_REPLY = 0b10;

const READS =
  /^(hello|isMaster|ping|buildInfo|saslStart|saslContinue|authenticate|connectionStatus|serverStatus|getParameter|find|getMore|killCursors|count|distinct|aggregate|list(Collections|Indexes|Databases|SearchIndexes)|(db|coll)Stats|endSessions|(commit|abort)Transaction)$/i;
const WRITING_STAGES = ['$out\0', '$merge\0'];
/** A client that expects a document is better told that the command failed than left with none. */
const EXPECTS_DOCUMENT = /^(findAndModify|aggregate)$/i;

/** Passes the commands that only read. MongoDB has no read-only session, so every other one becomes a ping. */
export function mongoGate({ holdBack }: GateContext): Gate {
  return byMessage(
    (bytes) => (bytes.length < 4 ? undefined : bytes.readInt32LE(0)),
    (message) => {
      const opCode = message.readInt32LE(12);
      const body = bodyOf(message, opCode);
      // A command is a document whose first key is its name.
      const name = body.toString('latin1', 5, body.indexOf(0, 5));
      const writesResult = name === 'aggregate' && WRITING_STAGES.some((stage) => body.includes(stage));
      if (READS.test(name) && !writesResult) return message;
      if (opCode !== OP_MSG) throw notUnderstood(`MongoDB's old form of ${name}`);
      holdBack();
      return withCommand(message, EXPECTS_DOCUMENT.test(name) ? `${name} ${HELD_BACK}` : 'ping');
    },
  );
}

function bodyOf(message: Buffer, opCode: number): Buffer {
  let at = HEADER_LENGTH + 4;
  // After its flags, a query has a collection's name and two counts.
  if (opCode === OP_QUERY) return message.subarray(message.indexOf(0, at) + 9);
  if (opCode !== OP_MSG) throw notUnderstood('A compressed or old MongoDB message');
  // The body is the section of kind 0.
  while (message.readUInt8(at) !== 0) at += 1 + message.readUInt32LE(at + 1);
  return message.subarray(at + 1);
}

/** The message with `{ [name]: 1, $db: 'admin' }` for its body, in BSON. */
function withCommand(message: Buffer, name: string): Buffer {
  const document = Buffer.from(`\0\0\0\0\x10${name}\0\x01\0\0\0\x02$db\0\x06\0\0\0admin\0\0`, 'latin1');
  document.writeInt32LE(document.length);
  const replaced = Buffer.concat([message.subarray(0, HEADER_LENGTH), Buffer.alloc(5), document]);
  replaced.writeInt32LE(replaced.length);
  replaced.writeUInt32LE(message.readUInt32LE(HEADER_LENGTH) & EXPECTS_NO_REPLY, HEADER_LENGTH);
  return replaced;
}
