import { toNodeHandler } from '@modelcontextprotocol/node';
import { createMcpHandler, McpServer } from '@modelcontextprotocol/server';
import { expressOf } from './express-of.mjs';
import { SERVER_INFO, withTaskTools } from './task-tools.mjs';

export function mountSdk2(app, { framework }) {
  const handler = createMcpHandler(() => withTaskTools(new McpServer(SERVER_INFO)));
  if (framework === 'hono') {
    app.post('/mcp', async (c) => handler.fetch(c.req.raw, { parsedBody: await c.req.json() }));
  } else {
    const handle = toNodeHandler(handler);
    expressOf(app, framework).post('/mcp', (req, res) => handle(req, res, req.body));
  }
}
