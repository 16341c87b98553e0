import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { JSONRPCMessageSchema, SUPPORTED_PROTOCOL_VERSIONS } from '@modelcontextprotocol/sdk/types.js';
import type { jsonSchemaValidator } from '@modelcontextprotocol/sdk/validation';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import type { Context, Inputs } from '@x/core';
import { INVALID_PARAMS, INVALID_REQUEST, METHOD_NOT_FOUND, RpcError } from '../protocol/rpc-error';
import type { Channel } from './channel';
import { showsForms } from './elicitation/open-question';
import { refuseCursor, type Message, type RequestId } from './messages';
import { progressReporter } from './progress-reporter';
import type { Service } from './service';
import { Switchboard, type Line } from './switchboard';
import { describeRequest, withTrace } from './with-trace';

// Left to itself, the SDK builds an Ajv for each server, and so for each handshake.
let ajv: jsonSchemaValidator | undefined;
const sharedValidator: jsonSchemaValidator = {
  getValidator: (schema) => (ajv ??= new AjvJsonSchemaValidator()).getValidator(schema),
};

export const revisions: readonly string[] = SUPPORTED_PROTOCOL_VERSIONS;

/** The SDK drops a malformed message in silence, which would leave its sender waiting. */
export function toMessage(value: unknown): Message {
  if (JSONRPCMessageSchema.safeParse(value).success) return value as Message;
  throw new RpcError(INVALID_REQUEST, 'The message is not a JSON-RPC 2.0 request, notification or response.');
}

/**
 * Answers the messages of a channel, in the revisions that begin with `initialize`.
 * `canAsk` is for a channel that does not carry that handshake itself.
 */
export function connect(service: Service, channel: Channel, canAsk?: boolean): void {
  const server = createServer(service, (id) => ({ channel, id, canAsk }));
  channel.onresponse = (response, caller) =>
    void service.pushedQuestions.answer(response, caller).catch(service.logProtocolError);
  server.oninitialized = () => {
    server.onclose ??= service.changes?.subscribe(() => {
      server.sendToolListChanged().catch(service.logProtocolError);
    });
  };
  server.connect(channel).catch(service.logProtocolError);
}

/** One server for the requests that follow a handshake, whichever client made it. */
export function share(service: Service): Switchboard {
  const switchboard = new Switchboard();
  createServer(service, (id) => switchboard.lineOf(id))
    .connect(switchboard)
    .catch(service.logProtocolError);
  return switchboard;
}

/* eslint-disable @typescript-eslint/no-deprecated -- McpServer would register each tool on each server */
/** A server that declares no tasks has to pass over `params.task`, where the SDK would fail the call. */
class ServerWithoutTasks extends Server {
  protected override assertTaskHandlerCapability(): void {
    // Every request is an ordinary one.
  }
}

function createServer(service: Service, lineOf: (id: RequestId) => Line): Server {
  const { toolbox, capabilities, instructions, pushedQuestions } = service;
  const server = new ServerWithoutTasks(service.info, {
    capabilities,
    instructions,
    jsonSchemaValidator: sharedValidator,
  });
  server.onerror = service.logProtocolError;

  // A registered handler would parse each call twice and its result once more, and call bad params an internal error.
  server.fallbackRequestHandler = async ({ method, params }, extra) => {
    const { channel, id, canAsk } = lineOf(extra.requestId);
    const caller = channel.callerOf(id);
    if (method === 'tools/list') {
      refuseCursor(params?.cursor);
      return { tools: toolbox.list(caller) };
    }
    if (method !== 'tools/call') throw new RpcError(METHOD_NOT_FOUND, `There is no method ${method}.`);
    if (typeof params?.name !== 'string') throw new RpcError(INVALID_PARAMS, 'params.name must name a tool.');
    const { name } = params;
    const call = (elicit?: Context['elicit']) =>
      toolbox.call(name, (params.arguments ?? undefined) as Inputs | undefined, {
        signal: extra.signal,
        reportProgress: progressReporter(params._meta?.progressToken, extra.sendNotification),
        elicit,
        mcp: describeRequest(caller, id, channel.revision),
        ...withTrace(caller, params._meta),
      });
    if (!(canAsk ?? showsForms(server.getClientCapabilities()))) return call();
    return pushedQuestions.during(caller, (message) => void channel.send(message), call);
  };
  return server;
}
