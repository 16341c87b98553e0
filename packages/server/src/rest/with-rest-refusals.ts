import { ModuleError } from '@x/core';
import type { Route } from '../http/exchange';
import { Refusal } from '../http/refusal';
import { RpcError } from '../protocol/rpc-error';
import { errorReply } from './error-reply';

/** Has a route answer a request that it cannot read as it answers a failed call, and not in JSON-RPC. */
export function withRestRefusals(route: Route): Route {
  return {
    async answer(incoming) {
      try {
        return await route.answer(incoming);
      } catch (error) {
        if (!(error instanceof RpcError)) throw error;
        const reply = errorReply(new ModuleError('GENERAL_INVALID_INPUT', error.message));
        if (!(error instanceof Refusal)) return reply;
        return { ...reply, status: error.status, headers: { ...reply.headers, ...error.headers } };
      }
    },
  };
}
