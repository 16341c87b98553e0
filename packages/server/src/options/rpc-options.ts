/** The ways to call the tools without MCP. */
export interface RpcOptions {
  /** Serve `/rpc`, `/cmd`, `/info`, `/tools` and `/openapi.json`. In a host app they are below the MCP path. */
  rpc?: boolean;
  /** How many requests one JSON-RPC batch may hold. The default is 100. */
  maxBatchSize?: number;
}
