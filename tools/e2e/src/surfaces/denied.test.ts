import { join } from 'node:path';
import * as x from '@x/express-adapter';
import { connect, NEW_SDK, OLD_SDK } from '../cli/testing/sdk-clients';
import { runCommand } from '../cli/testing/start-command';
import { AI_SDK, LANG_CHAIN } from './testing/agents';
import { request, serveRpc, silent } from './testing/servers';

const cwd = join(__dirname, 'fixtures');
const acl = join(cwd, 'rules.yaml');
const admin = { identity: { id: 'ada', type: 'user', roles: ['admin'], attrs: {} } };
const EXPORTS = [
  x.toOpenaiTools,
  x.toOpenaiResponsesTools,
  x.toAnthropicTools,
  x.toGeminiTools,
  x.toOpenApiDocument,
  x.toTypeScriptClient,
];

async function overMcp(sdk, { url }, use) {
  const client = await connect(sdk, new sdk.Http(new URL(url)));
  return use(client).finally(() => client.close());
}

const shell = (...args) =>
  runCommand(args, {
    cwd,
    env: { XSCAN_APP: 'vault-app.js', XSCAN_SKIP_SOURCE: 'true', XSCAN_ACL: 'rules.yaml' },
  });

/** Each surface's way to `list` the tools and to `call` one by name, as far as it has them. */
async function surfacesOf(executor) {
  const server = await serveRpc(executor, { explorer: true, allowExecute: true });
  const searching = await serveRpc(executor, { toolSearch: true });
  const inBackground = executor.registry
    .list()
    .map((module) => ({ ...module, annotations: { ...module.annotations, background: true } }));
  const withJobs = await serveRpc(inBackground, { acl });
  const { ask } = server;
  const mcp = (sdk) => ({
    list: () => overMcp(sdk, server, (client) => client.listTools()),
    call: (name) => overMcp(sdk, server, (client) => client.callTool({ name, arguments: {} })),
  });
  const metaTool = (name, inputs) =>
    overMcp(NEW_SDK, searching, (client) => client.callTool({ name, arguments: inputs }));
  const agent = ({ toolsOf, run }) => ({
    list: async () => (await run(toolsOf(executor), [])).offered,
    // The tools were made for an admin, so the model knows the name. The call is someone else's.
    async call(name) {
      const tools = toolsOf(executor, { context: admin, contextOf: () => ({ identity: undefined }) });
      return (await run(tools, [[name, {}]])).shown;
    },
  });
  return {
    'MCP of 2025': mcp(OLD_SDK),
    'MCP of 2026': mcp(NEW_SDK),
    'tool search': {
      list: () => metaTool('search_tools', { query: 'list notes or secrets' }),
      call: (name) => metaTool('call_tool', { name }),
    },
    'JSON-RPC and OpenRPC': {
      list: () => ask('/rpc', request('rpc.discover')),
      call: (name) => ask('/rpc', request(name)),
    },
    'a JSON-RPC batch': { call: (name) => ask('/rpc', [request(name, [])]) },
    '/cmd': { list: () => ask('/cmd', { command: 'help' }), call: (command) => ask('/cmd', { command }) },
    REST: { list: () => ask('/tools'), call: (name) => ask(`/tools/${name}/call`, {}) },
    '/info': { list: () => ask('/info') },
    '/openapi.json': { list: () => ask('/openapi.json') },
    'the explorer': {
      list: () => ask('/explorer/tools'),
      call: (name) => ask(`/explorer/tools/${name}/call`, {}),
    },
    'background jobs': {
      list: () => overMcp(NEW_SDK, withJobs, (client) => client.listTools()),
      async call(name) {
        const { json } = await withJobs.ask('/rpc', request(name));
        const job_id = json.result?.job_id;
        return job_id ? withJobs.ask('/rpc', request('jobs.get', { job_id, wait_seconds: 30 })) : json;
      },
    },
    ...Object.fromEntries(EXPORTS.map((write) => [write.name, { list: () => write(executor) }])),
    'the AI SDK': agent(AI_SDK),
    LangChain: agent(LANG_CHAIN),
    'the shell': { list: () => shell('list'), call: (name) => shell('call', name) },
    'x-scan export': { list: () => shell('export', '--format', 'openapi') },
  };
}

test('a denied tool is denied, and hidden, on every surface', async () => {
  const modules = await x.scan(require('./fixtures/vault-app'), { onWarning() {} });
  const executor = new x.Executor(new x.Registry(modules), { acl, logger: silent });
  const said = async (surface, answer) => `${surface}: ${JSON.stringify(await answer)}`;

  for (const [surface, { list, call }] of Object.entries(await surfacesOf(executor))) {
    if (list) {
      const listed = await said(surface, list());
      expect(listed).toMatch(/notes[.-]list/);
      expect(listed).not.toContain('vault');
    }
    if (call) {
      const denied = await said(surface, call('vault-secrets-list'));
      expect(await said(surface, call('notes-list'))).toContain('a note');
      expect(denied).toContain('ACL_DENIED');
      expect(denied).not.toContain('combination');
    }
  }

  // The rule is all that stands in the way.
  expect(await executor.call('vault.secrets.list', {}, admin)).toEqual(['the combination is 1234']);

  // Help, a near miss and too many parameters tell nothing of it.
  const { ask } = await serveRpc(executor);
  const asides = await Promise.all([
    ask('/cmd', { command: 'help', params: ['vault.secrets.list'] }),
    ask('/rpc', request('vault.secrets.lis')),
    ask('/rpc', request('vault.secrets.list', [1, 2])),
    shell('call', 'vault.secrets.list', '--help'),
  ]);
  expect(asides.map(({ json, code }) => json?.error.data.code ?? code)).toEqual([
    'MODULE_NOT_FOUND',
    'MODULE_NOT_FOUND',
    'ACL_DENIED',
    2,
  ]);
  expect(JSON.stringify(asides)).not.toMatch(/dial|vault-secrets-list/);
}, 240_000);
