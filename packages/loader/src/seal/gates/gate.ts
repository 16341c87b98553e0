import type { Socket } from 'node:net';
import { heldBackError } from '../seal';

/**
 * Stands between a database client and its server. It takes the bytes that the client writes, and gives those to
 * send. In place of a write goes a harmless command with a like reply, so the server still answers every message in
 * order and nothing here has to speak for it. A gate throws at what it does not understand, which ends the connection.
 */
export type Gate = (bytes: Buffer, socket: Socket) => Buffer;

export interface GateContext {
  /** Counts a write that was not sent. */
  holdBack: () => void;
}

/**
 * A gate that works on whole messages.
 *
 * @param measure The length of the first message, or nothing while too little of it is there.
 */
export function byMessage(measure: (bytes: Buffer) => number | undefined, pass: Gate): Gate {
  let waiting: Buffer = Buffer.alloc(0);
  return (bytes, socket) => {
    const sent: Buffer[] = [];
    waiting = waiting.length ? Buffer.concat([waiting, bytes]) : bytes;
    for (let length; (length = measure(waiting)) !== undefined && length <= waiting.length;) {
      if (length <= 0) throw notUnderstood('A message with no length');
      sent.push(pass(waiting.subarray(0, length), socket));
      waiting = waiting.subarray(length);
    }
    return Buffer.concat(sent);
  };
}

export const notUnderstood = (what: string): Error =>
  heldBackError(`${what} cannot be checked for writes`, 'ECONNRESET');
