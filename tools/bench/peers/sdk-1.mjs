// SDK 1 at its quickest: plain JSON replies, one validator for all servers, and web requests on Hono.
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { AjvJsonSchemaValidator } from '@modelcontextprotocol/sdk/validation/ajv';
import { expressOf } from './express-of.mjs';
import { SERVER_INFO, withTaskTools } from './task-tools.mjs';

export function mountSdk1(app, { framework, sessions }) {
  const jsonSchemaValidator = new AjvJsonSchemaValidator();
  const Transport =
    framework === 'hono' ? WebStandardStreamableHTTPServerTransport : StreamableHTTPServerTransport;
  const bySession = new Map();

  async function connect() {
    const transport = new Transport({
      enableJsonResponse: true,
      sessionIdGenerator: sessions ? () => crypto.randomUUID() : undefined,
      onsessioninitialized: (id) => bySession.set(id, transport),
    });
    await withTaskTools(new McpServer(SERVER_INFO, { jsonSchemaValidator })).connect(transport);
    return transport;
  }

  async function answer(sessionId, handle) {
    const transport = bySession.get(sessionId) ?? (await connect());
    const response = await handle(transport);
    if (!sessions) await transport.close();
    return response;
  }

  if (framework === 'hono') {
    app.post('/mcp', async (c) => {
      const parsedBody = await c.req.json();
      return answer(c.req.header('mcp-session-id'), (each) => each.handleRequest(c.req.raw, { parsedBody }));
    });
  } else {
    expressOf(app, framework).post('/mcp', (req, res) =>
      answer(req.headers['mcp-session-id'], (each) => each.handleRequest(req, res, req.body)),
    );
  }
}
