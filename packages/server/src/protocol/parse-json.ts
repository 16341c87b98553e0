import { PARSE_ERROR, RpcError } from './rpc-error';

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new RpcError(PARSE_ERROR, `The message is not JSON: ${(error as Error).message}`);
  }
}
