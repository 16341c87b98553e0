import { ModuleError, type Module, type ModuleResult } from '@x/core';
import { jsonReply, jsonTextReply, type Reply, type Route } from '../http/exchange';
import { readJson } from '../http/read-json';
import { Refusal } from '../http/refusal';
import { callerOf } from '../mcp/caller';
import type { Service } from '../mcp/service';
import type { CallContext } from '../mcp/toolbox';
import { RpcError } from '../protocol/rpc-error';
import { errorReply } from './error-reply';
import { readCall } from './read-call';
import { toolNameIn } from './tool-name-in';

/** Makes the JSON of a successful reply. */
export type Present = (result: ModuleResult, module: Module | undefined) => string;

/**
 * `POST …/<name>/call`: runs a tool for a caller that speaks plain HTTP. A call that has a question, as for
 * approval, waits under a ticket just as it does over MCP, and goes on when the request is repeated with the answer.
 */
export function callRoute(service: Service, present: Present): Route {
  const { toolbox, parkedHttpCalls, executor, limits } = service;
  return {
    async answer(incoming) {
      if (incoming.method !== 'POST')
        throw new Refusal(405, 'A tool is called with a POST.', { allow: 'POST' });
      const name = toolNameIn(incoming, 2);
      const { input, interactive, answer } = readCall(await readJson(incoming, limits.maxRequestBytes));
      const caller = callerOf(incoming);
      const { signal } = incoming.departure;

      const run = async (context: CallContext): Promise<Reply> => {
        try {
          const result = await toolbox.invoke(name, input, { ...caller, ...context });
          return jsonTextReply(200, present(result, executor.registry.get(name)));
        } catch (error) {
          return errorReply(error instanceof ModuleError ? error : toolbox.unsendable(name, error));
        }
      };
      if (!interactive && !answer) return run({ signal });

      const request = { caller, name, inputs: input, signal };
      const step = await (answer
        ? parkedHttpCalls.resume(request, answer.ticket, { toAny: answer }).catch(refuseTicket)
        : parkedHttpCalls.begin(request, run));
      if (!('requestState' in step)) return step;
      const { message, requestedSchema: schema } = Object.values(step.inputRequests)[0]?.params ?? {};
      return jsonReply(202, { output: null, question: { ticket: step.requestState, message, schema } });
    },
  };
}

function refuseTicket(error: unknown): Reply {
  if (error instanceof ModuleError) return errorReply(error);
  if (!(error instanceof RpcError)) throw error;
  const message =
    'The ticket is unknown, spent or expired, or belongs to another caller, tool or input. The answer was not used.';
  return errorReply(new ModuleError('GENERAL_INVALID_INPUT', message));
}
