import { RpcError, SERVER_ERROR } from '../protocol/rpc-error';
import { jsonReply, type Reply } from './exchange';

/** Turns a request away with an HTTP status, and a JSON-RPC error that says why. */
export class Refusal extends RpcError {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(SERVER_ERROR, message);
  }

  toReply(mcpRevision?: string): Reply {
    const reply = jsonReply(this.status, this.toResponse(null, mcpRevision));
    return { ...reply, headers: { ...reply.headers, ...this.headers } };
  }
}
