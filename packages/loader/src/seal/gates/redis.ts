/* eslint-disable @typescript-eslint/no-require-imports -- the table is loaded only for an app that uses Redis */
import type * as RedisCommands from '@ioredis/commands';
import { byMessage, notUnderstood, type Gate, type GateContext } from './gate';

/** Commands that touch no key, so that Redis does not flag them as reads. */
const ABOUT_THE_CONNECTION =
  /^(auth|hello|select|ping|echo|quit|info|time|role|command|readonly|asking|multi|exec|discard|(un)?watch|[ps]?(un)?subscribe|pubsub|config get|script exists|client (setname|setinfo|getname|id|info|list|tracking|maint_notifications)|cluster (info|slots|nodes|shards)|sentinel (get-master-addr-by-name|sentinels|slaves|replicas|masters?)) /;
const ANSWERS_OK = /^((p|m|hm|l)?set(ex)?|flush\w+|rename|ltrim|config|script|client|xgroup|json\.set)$/;
const ANSWERS_NIL = /pop|move$|^(eval|fcall|get)/;

/** No key has this name, so reading it gives 0 or nil. */
const NO_KEY = 'x-scan:held-back';

/** Passes the commands that only read. Redis has no read-only session, so every other one is replaced. */
export function redisGate({ holdBack }: GateContext): Gate {
  const { exists, hasFlag } = require('@ioredis/commands') as typeof RedisCommands;
  let isBlocked = false;

  return byMessage(
    (bytes) => parseCommand(bytes)?.length,
    (message) => {
      const [name = '', subcommand = ''] = parseCommand(message)?.words ?? [];
      const is = (flag: string): boolean => exists(name) && hasFlag(name, flag);
      if (isBlocked) return Buffer.alloc(0);
      // PFCOUNT stores what it has counted.
      if (ABOUT_THE_CONNECTION.test(`${name} ${subcommand} `) || (is('readonly') && name !== 'pfcount'))
        return message;

      holdBack();
      // A worker that asks for its next job waits, as it does at an empty queue.
      isBlocked = is('blocking');
      if (isBlocked) return Buffer.alloc(0);
      if (ANSWERS_OK.test(name)) return encodeCommand('ECHO', 'OK');
      return encodeCommand(ANSWERS_NIL.test(name) ? 'GET' : 'EXISTS', NO_KEY);
    },
  );
}

/** The length of the first command, and its first two words in lower case. Nothing while it is incomplete. */
function parseCommand(bytes: Buffer): { length: number; words: string[] } | undefined {
  let at = 0;
  const readCount = (marker: string): number | undefined => {
    const end = bytes.indexOf('\r\n', at);
    if (end < 0) return undefined;
    const line = bytes.toString('latin1', at, end);
    if (!line.startsWith(marker) || !/^.\d+$/.test(line)) throw notUnderstood('This Redis command');
    at = end + 2;
    return Number(line.slice(1));
  };

  const count = readCount('*');
  if (count === undefined) return undefined;
  const words: string[] = [];
  for (let index = 0; index < count; index++) {
    const size = readCount('$');
    if (size === undefined) return undefined;
    if (index < 2) words.push(bytes.toString('latin1', at, at + size).toLowerCase());
    at += size + 2;
  }
  return { length: at, words };
}

function encodeCommand(...words: string[]): Buffer {
  return Buffer.from(`*${words.length}\r\n${words.map((word) => `$${word.length}\r\n${word}\r\n`).join('')}`);
}
