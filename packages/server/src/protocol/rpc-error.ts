export const PARSE_ERROR = -32700;
export const INVALID_REQUEST = -32600;
export const METHOD_NOT_FOUND = -32601;
export const INVALID_PARAMS = -32602;
export const INTERNAL_ERROR = -32603;
export const SERVER_ERROR = -32000;

/** From this revision of MCP on, an error leaves out an id that is not known. JSON-RPC itself has `null`. */
const FIRST_WITHOUT_NULL_ID = '2025-11-25';

/** A JSON-RPC error. Both SDKs send the code, message and data of what a handler throws. */
export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly data?: unknown,
  ) {
    super(message);
  }

  toResponse(requestId: string | number | null = null, mcpRevision = ''): object {
    const id = requestId ?? (mcpRevision >= FIRST_WITHOUT_NULL_ID ? undefined : null);
    return { jsonrpc: '2.0', id, error: { code: this.code, message: this.message, data: this.data } };
  }
}
