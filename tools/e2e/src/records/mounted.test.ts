import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiKeyAuthenticator } from '@x/server';
import { call, connect, NEW_SDK, OLD_SDK } from '../cli/testing/sdk-clients';
import { Reply } from '../contract/neutral-route';
import { TARGETS } from '../contract/targets';
import { writeProject } from '../loading/testing/write-project';
import { SILENT } from '../results/testing/client-of';
import { startCollector } from './testing/collector';
import { jsonLines, PARENT, TRACE, TRACEPARENT } from './testing/records';

const KEY = 'violet-0123456789abcdef';
const ROUTES = [
  {
    route: 'POST /notes',
    id: 'notes.create',
    handle: ({ body, headers }) => ({ body, traceparent: headers.traceparent, state: headers.tracestate }),
    tool: { inputSchema: { type: 'object', properties: { word: { type: 'string', 'x-sensitive': true } } } },
  },
  { route: 'GET /notes', id: 'notes.list', handle: () => Reply.json(409, { message: 'Locked' }) },
];
const NAMES = ['Express 5', 'Nest 12 on Fastify', 'Hono 5'];
const [express, ...others] = NAMES.map((name) => TARGETS.find((target) => target.name === name));

const stops = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

async function mount(target, options) {
  const { server, mcp, dispose } = await target.build(ROUTES, 'last', { logger: SILENT, ...options });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(async () => {
    await mcp.close();
    server.close().closeAllConnections();
    await dispose?.();
  });
  const url = `http://127.0.0.1:${server.address().port}/mcp`;
  const open = (sdk, headers = {}) => connect(sdk, new sdk.Http(new URL(url), { requestInit: { headers } }));
  return { mcp, url, open };
}

test.each([express, ...others])('$name keeps an audit log, metrics and traces', async (target) => {
  const auditLog = join(writeProject({}), 'audit.jsonl');
  const collector = await startCollector();
  const { mcp, url, open } = await mount(target, {
    auditLog,
    metricsCollector: true,
    otlpEndpoint: collector.url,
    serviceName: 'desk',
    authenticator: new ApiKeyAuthenticator({ keys: [{ id: 'agent', key: KEY }] }),
  });
  const authorization = `Bearer ${KEY}`;

  await expect(open(OLD_SDK, { authorization: 'Bearer orchid-9' })).rejects.toThrow();
  const client = await open(OLD_SDK, { authorization, traceparent: TRACEPARENT });
  const seen = await call(client, 'notes-create', { word: 'tulip-4' });
  await call(client, 'notes-list');
  await expect(call(client, 'nothing')).rejects.toThrow('nothing');
  await client.close();
  const metrics = await fetch(`${url}/metrics`, { headers: { authorization } });
  expect(metrics.headers.get('content-type')).toContain('text/plain; version=0.0.4');
  expect(await metrics.text()).toContain('xscan_tool_calls_total{tool="notes.create",status="success"} 1');
  await mcp.close();

  const audit = readFileSync(auditLog, 'utf8');
  const agent = { identity: { id: 'agent' }, address: '127.0.0.1', trace_id: TRACE };
  expect(jsonLines(audit)).toMatchObject([
    {
      module: null,
      identity: null,
      outcome: 'refused',
      http_status: 401,
      error: { code: 'UNAUTHENTICATED' },
    },
    { ...agent, module: 'notes.create', outcome: 'ok', inputs: { word: '***REDACTED***' } },
    { ...agent, module: 'notes.list', outcome: 'error', http_status: 409 },
    { ...agent, module: 'nothing', outcome: 'refused' },
  ]);
  const joined = { traceId: TRACE, parentSpanId: PARENT, service: 'desk', path: '/v1/traces' };
  expect(collector.spans).toMatchObject([
    { ...joined, name: 'tools/call notes-create', kind: 2 },
    { ...joined, name: 'tools/call notes-list', status: { code: 2 } },
    { ...joined, name: 'tools/call' },
  ]);
  expect(seen).toEqual({
    body: { word: 'tulip-4' },
    traceparent: `00-${TRACE}-${collector.spans[0].spanId}-01`,
  });
  expect(audit + JSON.stringify(collector.spans)).not.toMatch(/tulip|orchid|violet/);
});

test.each([
  ['old', OLD_SDK],
  ['new', NEW_SDK],
])("a trace in the %s client's _meta reaches the app, and a malformed one is passed over", async (_, sdk) => {
  const { open } = await mount(express, {});
  const inHeader = `00-${'a'.repeat(32)}-${PARENT}-01`;
  const client = await open(sdk, { traceparent: inHeader, tracestate: 'from=header' });
  const seenWith = async (_meta) =>
    (await client.callTool({ name: 'notes-create', arguments: {}, _meta })).structuredContent;

  const traced = await seenWith({ traceparent: TRACEPARENT, tracestate: 'from=meta' });
  expect(traced).toMatchObject({ traceparent: TRACEPARENT, state: 'from=meta' });
  expect(await seenWith({ traceparent: TRACEPARENT, tracestate: 'two\nlines' })).not.toHaveProperty('state');
  expect(await seenWith({ traceparent: 'nonsense' })).toMatchObject({ traceparent: inHeader });
  await client.close();
});

test('a collector that refuses spans is reported, and the failed span was offered under error_first', async () => {
  const collector = await startCollector(400);
  const logger = { ...SILENT, warn: jest.fn() };
  const { mcp } = await mount(express, {
    logger,
    otlpEndpoint: collector.url,
    samplingStrategy: 'error_first',
  });
  await mcp.executor.call('notes.create');
  await expect(mcp.executor.call('notes.list')).rejects.toThrow('Locked');
  await mcp.executor.flush();
  expect(collector.spans).toMatchObject([{ name: 'execute_tool notes-list', kind: 1 }]);
  expect(logger.warn).toHaveBeenCalledWith(
    expect.objectContaining({ spans: 1 }),
    expect.stringContaining('OTLP'),
  );
});

test('metrics are absent unless asked for, and behind the credential when mounted', async () => {
  const authenticator = new ApiKeyAuthenticator({ keys: [{ id: 'agent', key: KEY }] });
  const statusUnder = async (options) =>
    (await fetch(`${(await mount(express, options)).url}/metrics`)).status;
  const on = { metricsCollector: true, authenticator };
  expect(await statusUnder({})).toBe(404);
  expect(await statusUnder(on)).toBe(401);
  expect(await statusUnder({ ...on, exemptPaths: ['/mcp/metrics'] })).toBe(200);
});
