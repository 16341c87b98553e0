import { jsonTextReply, type Reply } from '../http/exchange';
import { INVALID_REQUEST, RpcError } from '../protocol/rpc-error';
import type { CallMethod, Methods, Params } from './methods';
import { outcomeJson } from './outcome-json';

type Id = string | number | null;

/** Answers a JSON-RPC 2.0 request or batch. */
export async function answerJsonRpc(body: unknown, methods: Methods, call = methods.call): Promise<Reply> {
  const isBatch = Array.isArray(body);
  const requests: unknown[] = isBatch ? body : [body];
  const { maxBatchSize } = methods.service.limits;
  if (!requests.length) throw new RpcError(INVALID_REQUEST, 'The batch is empty.');
  if (requests.length > maxBatchSize) {
    const message = `The batch holds more than ${maxBatchSize} requests, and none has run. The maxBatchSize option sets the limit.`;
    throw new RpcError(INVALID_REQUEST, message);
  }
  const responses = await Promise.all(requests.map((request) => respond(request, call)));
  const json = responses.filter(Boolean).join(',');
  if (!json) return { status: 204, headers: {} };
  return jsonTextReply(200, isBatch ? `[${json}]` : json);
}

/** The JSON of the response. A notification has none. */
async function respond(request: unknown, call: CallMethod): Promise<string | undefined> {
  const { jsonrpc, id, method, params = {} } = (request ?? {}) as Record<string, unknown>;
  const refuse = (message: string): string =>
    JSON.stringify(new RpcError(INVALID_REQUEST, message).toResponse(isId(id) ? id : null));

  if (jsonrpc !== '2.0') return refuse('A request must be an object whose "jsonrpc" is "2.0".');
  if (typeof method !== 'string') return refuse('"method" must be a string, such as a module ID.');
  if (!isParams(params)) return refuse('"params" must be an object or an array.');
  if (id !== undefined && !isId(id)) return refuse('"id" must be a string, null, or a number below 2^53.');
  const outcome = await call(method, params);
  return id === undefined ? undefined : outcomeJson({ jsonrpc, id }, outcome);
}

export function isParams(value: unknown): value is Params {
  return typeof value === 'object' && value !== null;
}

/** A larger number has lost digits in parsing, and its sender could not match the response to the request. */
function isId(value: unknown): value is Id {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return value === null || typeof value === 'string';
}
