import type { Context } from '@x/core';
import type { Incoming } from '../http/exchange';

/** Who sent a message. It becomes part of the call's context, and is empty on stdio. */
export type Caller = Partial<Pick<Context, 'identity' | 'request' | 'data'>>;

const CREDENTIAL_HEADERS = ['authorization', 'cookie', 'x-api-key'];

export function callerOf(incoming: Incoming): Caller {
  return Object.assign({}, incoming.known, { request: incoming.caller });
}

/** Equal for two messages of one caller: its identity where it has one, or else its credentials. */
export function principalOf({ identity, request }: Caller): string {
  return ownerOf({ identity }) || JSON.stringify(CREDENTIAL_HEADERS.map((name) => request?.headers[name]));
}

/** Whom a session belongs to. It outlasts a renewed token, and is empty for a caller without an identity. */
export function ownerOf({ identity }: Caller = {}): string {
  return identity ? JSON.stringify([identity.type, identity.id]) : '';
}
