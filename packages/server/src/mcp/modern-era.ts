import {
  CLIENT_CAPABILITIES_META_KEY,
  createMcpHandler,
  MissingRequiredClientCapabilityError,
  Server,
  type CallToolResult,
  type InputRequiredResult,
  type Tool,
} from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { ModuleError } from '@x/core';
import { errorResult, type ToolResult } from '../tools/tool-result';
import type { Caller } from './caller';
import type { Channel } from './channel';
import { showsForms } from './elicitation/open-question';
import type { Round } from './elicitation/resumable-call';
import { refuseCursor, REVISION_KEY, type RequestId } from './messages';
import { missingCapabilities } from './missing-capabilities';
import { SHARED_REVISION } from './plain-calls';
import { progressReporter } from './progress-reporter';
import type { Service } from './service';
import { Switchboard } from './switchboard';
import { describeRequest, withTrace } from './with-trace';

export { isPlainCall } from './plain-calls';

/** Who sent a request, and under which id. A shared server knows it by another. */
type FindSender = (id: RequestId) => { caller: Caller; id: RequestId };

export interface ModernHandler {
  fetch(request: Request, parsedBody: unknown, caller: Caller): Promise<Response>;
  close(): Promise<void>;
}

/** Answers HTTP requests of revision 2026-07-28. */
export function createHandler(service: Service): ModernHandler {
  const callers = new WeakMap<Request, Caller>();
  const handler = createMcpHandler(
    ({ requestInfo }) =>
      createServer(service, (id) => ({ id, caller: (requestInfo && callers.get(requestInfo)) ?? {} })),
    { legacy: 'reject', maxSubscriptions: service.limits.maxSessions, onerror: service.logProtocolError },
  );
  const unsubscribe = service.changes?.subscribe(() => handler.notify.toolsChanged());
  return {
    fetch(request, parsedBody, caller) {
      callers.set(request, caller);
      return handler.fetch(request, { parsedBody });
    },
    close() {
      unsubscribe?.();
      return handler.close();
    },
  };
}

/** One server for all plain calls. Each says all there is to know of its client, so the server keeps nothing. */
export async function share(service: Service): Promise<Switchboard> {
  const switchboard = new Switchboard();
  const findSender: FindSender = (sharedId) => {
    const { channel, id } = switchboard.lineOf(sharedId);
    return { id, caller: channel.callerOf(id) };
  };
  const server = createServer(service, findSender, SharedServer);
  server.onerror = service.logProtocolError;
  await server.connect(switchboard);
  return switchboard;
}

/** Answers the messages of a channel, in revision 2026-07-28. Closing it ends subscriptions in good order. */
export function connect(service: Service, channel: Channel): { close(): Promise<void> } {
  return serveStdio(
    () => {
      const server = createServer(service, (id) => ({ id, caller: {} }));
      server.onclose = service.changes?.subscribe(() => {
        server.sendToolListChanged().catch(service.logProtocolError);
      });
      return server;
    },
    { legacy: 'reject', transport: channel, onerror: service.logProtocolError },
  );
}

/** An answer that did not get to the copy which has its call fails as a call does, with advice for the agent. */
function unrelayed(error: unknown): ToolResult {
  if (error instanceof ModuleError) return errorResult(error);
  throw error;
}

/* eslint-disable @typescript-eslint/no-deprecated -- McpServer would register each tool on each request */
/** The SDK's own entries tell a server its revision. This one is behind neither. */
class SharedServer extends Server {
  protected override _negotiatedProtocolVersion = SHARED_REVISION;
}

function createServer(service: Service, findSender: FindSender, Kind = Server): Server {
  const { toolbox, capabilities, instructions, parkedCalls } = service;
  const server = new Kind(service.info, { capabilities, instructions });
  server.setRequestHandler('tools/list', ({ params }, { mcpReq }) => {
    refuseCursor(params?.cursor);
    return { tools: toolbox.list(findSender(mcpReq.id).caller) as unknown as Tool[] };
  });
  server.setRequestHandler('tools/call', async ({ params: { name, arguments: inputs } }, { mcpReq }) => {
    const { caller, id } = findSender(mcpReq.id);
    const envelope = mcpReq.envelope as Record<string, object | undefined> | undefined;
    const declared = envelope?.[CLIENT_CAPABILITIES_META_KEY];
    const missing = missingCapabilities(service, caller, name, declared);
    if (missing.length) {
      const requiredCapabilities = Object.fromEntries(missing.map((capability) => [capability, {}]));
      throw new MissingRequiredClientCapabilityError({ requiredCapabilities });
    }

    const round = {
      signal: mcpReq.signal,
      reportProgress: progressReporter(mcpReq._meta?.progressToken, mcpReq.notify),
    };
    const state = mcpReq.requestState<string>();
    const traced = withTrace(caller, mcpReq._meta);
    const mcp = describeRequest(caller, id, envelope?.[REVISION_KEY] as string | undefined);
    const wantsChunks = round.reportProgress !== undefined;
    const call = (context: Round) => toolbox.call(name, inputs, { wantsChunks, mcp, ...traced, ...context });
    if (state === undefined && !showsForms(declared)) return call(round);

    const request = { caller, name, inputs, ...round };
    const outcome =
      state === undefined
        ? parkedCalls.begin(request, call)
        : parkedCalls.resume(request, state, { byKey: mcpReq.inputResponses ?? {} }).catch(unrelayed);
    return (await outcome) as CallToolResult | InputRequiredResult;
  });
  return server;
}
