import { jsonReply, type Reply, type Route } from '../http/exchange';
import { readJson } from '../http/read-json';
import { Refusal } from '../http/refusal';
import type { Service } from '../mcp/service';
import { RpcError } from '../protocol/rpc-error';
import { Methods } from './methods';

/** A route that is posted JSON-RPC. As its clients expect, a fault of the message itself has status 200. */
export function postRoute(
  service: Service,
  answer: (body: unknown, methods: Methods) => Promise<Reply>,
): Route {
  return {
    async answer(incoming) {
      if (incoming.method !== 'POST')
        throw new Refusal(405, 'Calls are sent with a POST.', { allow: 'POST' });
      try {
        const body = await readJson(incoming, service.limits.maxRequestBytes);
        return await answer(body, new Methods(service, incoming));
      } catch (error) {
        if (error instanceof Refusal || !(error instanceof RpcError)) throw error;
        return jsonReply(200, error.toResponse());
      }
    },
  };
}
