import { toolNameOf, type Module } from '@x/core';
import { API_KEY } from './inventory/api-key.guard';

/** What the demo prints once it is listening. */
export function welcome(url: string, explorerUrl: string, modules: readonly Module[]): string {
  const { origin } = new URL(url);
  const width = Math.max(...modules.map(({ id }) => id.length));
  const tools = modules.map(({ id, description }) => `  ${toolNameOf(id).padEnd(width)}  ${description}`);
  const server = { type: 'http', url, headers: { 'x-api-key': API_KEY } };
  return `
The x-scan demo serves ${modules.length} tools at ${url}

${tools.join('\n')}

See them and try them in the Tool Explorer: ${explorerUrl}

Connect a client (the key is needed only to change the inventory):

  Claude Code  claude mcp add --transport http demo ${url} --header "x-api-key: ${API_KEY}"
  mcp.json     ${JSON.stringify({ mcpServers: { demo: server } })}

Or call a tool with no client:

  curl ${origin}/cmd --json '{ "command": "api.tasks.list" }'

The REST routes are there too:

  Express  curl ${origin}/api/tasks
  Nest     curl ${origin}/api/products
  Hono     curl ${origin}/api/links
`;
}
