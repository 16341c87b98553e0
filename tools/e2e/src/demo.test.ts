import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

const MAIN = join(__dirname, '../../../apps/demo/dist/main.js');

function startDemo(port) {
  const child = spawn(process.execPath, [MAIN], { env: { ...process.env, PORT: port } });
  const output = { stdout: '', stderr: '' };
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  return { child, output, ended: once(child, 'close') };
}

describe('the built demo', () => {
  const clients = [];
  let demo;
  let url;

  async function connect(headers = {}) {
    const client = new Client({ name: 'demo-test', version: '1.0.0' });
    clients.push(client);
    await client.connect(new StreamableHTTPClientTransport(url, { requestInit: { headers } }));
    return client;
  }
  const call = async (name, inputs, headers) =>
    (await connect(headers)).callTool({ name, arguments: inputs });
  const rest = async (path) => (await fetch(new URL(path, url))).json();

  beforeAll(async () => {
    demo = startDemo('0');
    const died = demo.ended.then(() => Promise.reject(new Error(demo.output.stderr)));
    while (!demo.output.stdout.includes('curl')) await Promise.race([once(demo.child.stdout, 'data'), died]);
    url = new URL(/tools at (\S+)/.exec(demo.output.stdout)[1]);
  });

  afterAll(async () => {
    await Promise.all(clients.map((client) => client.close()));
    demo.child.kill();
    await demo.ended;
  });

  test('listens on loopback and says how to connect, with no warning', () => {
    expect(url.hostname).toBe('127.0.0.1');
    expect(demo.output.stdout).toContain(`claude mcp add --transport http demo ${url}`);
    expect(demo.output.stderr).not.toContain('x-scan warning');
  });

  test('lists the tools of all three services, and the hand-written one', async () => {
    const { tools } = await (await connect()).listTools();
    expect(tools.map(({ name }) => name)).toEqual([
      ...['create', 'delete', 'get', 'list'].map((verb) => `api-links-${verb}`),
      ...['create', 'get', 'list', 'stock-patch'].map((verb) => `api-products-${verb}`),
      ...['create', 'delete', 'get', 'list', 'update'].map((verb) => `api-tasks-${verb}`),
      'shop-restock',
    ]);
  });

  test("describes each service's tools by their doc comments", async () => {
    const { tools } = await (await connect()).listTools();
    expect(tools.map(({ description }) => description)).toContain('Add a product. Needs the API key.');
    expect(tools.filter(({ description }) => description.includes(' /api/'))).toEqual([]);
  });

  test('serves the explorer, and lets it run tools', async () => {
    const explorer = new URL('/explorer/', url);
    expect(demo.output.stdout).toContain(explorer.href);
    expect(await (await fetch(explorer)).text()).toContain('Tool Explorer');
    expect((await rest('/explorer/tools')).server.allowExecute).toBe(true);
  });

  test('a task is made, changed and deleted, and REST shows each step', async () => {
    const { id } = (await call('api-tasks-create', { title: 'Sweep', priority: 'low' })).structuredContent;
    await call('api-tasks-update', { id, done: true });
    expect(await rest(`/api/tasks/${id}`)).toEqual({
      id,
      title: 'Sweep',
      priority: 'low',
      due: null,
      done: true,
    });
    await call('api-tasks-delete', { id });
    expect(await rest(`/api/tasks/${id}`)).toEqual({ error: `There is no task ${id}` });
  });

  test('the inventory changes only with the key', async () => {
    const sale = { sku: 'MUG-BLUE', change: -1 };
    expect((await call('api-products-stock-patch', sale)).content[0].text).toContain('x-api-key');
    await call('api-products-stock-patch', sale, { 'x-api-key': 'demo-key' });
    expect(await rest('/api/products/MUG-BLUE')).toMatchObject({ stock: 39 });
  });

  test('a link is saved and found by its tag', async () => {
    const link = { slug: 'tea', url: 'https://example.com/tea', tags: ['tea'] };
    await call('api-links-create', link);
    expect((await call('api-links-list', { tag: 'tea' })).structuredContent).toEqual({ result: [link] });
    expect(await rest('/api/links/tea')).toEqual(link);
  });

  test.each([
    ['api-tasks-create', { title: '' }, 'title'],
    ['api-products-create', { sku: 'lower case', name: 'Tea' }, 'sku must match'],
    ['api-links-create', { slug: 'a', url: 'nowhere' }, 'Invalid URL'],
  ])("%s shows the service's own validation error", async (name, inputs, message) => {
    expect(await call(name, inputs, { 'x-api-key': 'demo-key' })).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining(message) }],
    });
  });

  test('the hand-written module reads the inventory and adds tasks', async () => {
    const { tasks } = (await call('shop-restock', {})).structuredContent;
    expect(tasks).toMatchObject([{ title: 'Reorder Coffee beans, 1 kg' }]);
    expect(await rest('/api/tasks?status=open')).toContainEqual(tasks[0]);
  });

  test('a second copy on the same port fails and says what to do', async () => {
    const second = startDemo(url.port);
    expect(await second.ended).toEqual([1, null]);
    expect(second.output.stderr).toContain('set PORT');
  });
});
