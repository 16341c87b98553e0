import { createMcpHandler, Server, type Tool } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import type { CallerRequest } from '@x/core';
import type { Channel } from './channel';
import { progressReporter } from './progress-reporter';
import type { Service } from './service';

export interface ModernHandler {
  fetch(request: Request, parsedBody: unknown, caller: CallerRequest): Promise<Response>;
  close(): Promise<void>;
}

/** Answers HTTP requests of revision 2026-07-28. */
export function createHandler(service: Service): ModernHandler {
  const callers = new WeakMap<Request, CallerRequest>();
  const handler = createMcpHandler(
    ({ requestInfo }) => createServer(service, requestInfo && callers.get(requestInfo)),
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

/** Answers the messages of a channel, in revision 2026-07-28. Closing it ends subscriptions in good order. */
export function connect(service: Service, channel: Channel): { close(): Promise<void> } {
  return serveStdio(
    () => {
      const server = createServer(service, undefined);
      server.onclose = service.changes?.subscribe(() => {
        server.sendToolListChanged().catch(service.logProtocolError);
      });
      return server;
    },
    { legacy: 'reject', transport: channel, onerror: service.logProtocolError },
  );
}

/* eslint-disable @typescript-eslint/no-deprecated -- McpServer would register each tool on each request */
function createServer(service: Service, request: CallerRequest | undefined): Server {
  const { toolbox, capabilities, instructions } = service;
  const server = new Server(service.info, { capabilities, instructions });
  server.setRequestHandler('tools/list', () => ({ tools: toolbox.list() as unknown as Tool[] }));
  server.setRequestHandler('tools/call', ({ params }, { mcpReq }) =>
    toolbox.call(params.name, params.arguments, {
      signal: mcpReq.signal,
      request,
      reportProgress: progressReporter(mcpReq._meta?.progressToken, mcpReq.notify),
    }),
  );
  return server;
}
