import { INVALID_PARAMS, RpcError } from '../protocol/rpc-error';

export type RequestId = string | number;

/** A JSON-RPC request, notification or response. */
export interface Message {
  jsonrpc: '2.0';
  id?: RequestId;
  method?: string;
  params?: { [key: string]: unknown; _meta?: Record<string, unknown> };
  result?: unknown;
  error?: { code?: number; message: string };
}

export const FIRST_MODERN_REVISION = '2026-07-28';
export const REVISION_KEY = 'io.modelcontextprotocol/protocolVersion';

export function isRequest(message: Message): message is Message & { id: RequestId; method: string } {
  return message.id !== undefined && message.method !== undefined;
}

export function isResponse(message: Message): boolean {
  return message.method === undefined;
}

/** The request that a message cancels, if it is a cancellation. */
export function cancelledIdOf({ method, params }: Message): RequestId | undefined {
  const id = method === 'notifications/cancelled' ? params?.requestId : undefined;
  return typeof id === 'string' || typeof id === 'number' ? id : undefined;
}

/** The whole list is one page, so no cursor is one of ours. Some clients send an empty one for the first page. */
export function refuseCursor(cursor: unknown): void {
  if (cursor === undefined || cursor === null || cursor === '') return;
  throw new RpcError(INVALID_PARAMS, 'The cursor is not valid. All tools are on the first page.');
}

/**
 * Whether a body claims to be of revision 2026-07-28 or later ("modern"), as opposed to those that begin
 * with `initialize` ("legacy"). The SDK of that era then judges the claim; the other is never loaded.
 */
export function claimsModernEra(body: unknown, revisionHeader = ''): boolean {
  if (revisionHeader >= FIRST_MODERN_REVISION) return true;
  return Array.isArray(body) ? body.some(namesRevision) : namesRevision(body);
}

function namesRevision(message: unknown): boolean {
  return (message as Message | null | undefined)?.params?._meta?.[REVISION_KEY] !== undefined;
}
