import { z } from 'zod';
import { Reply } from '../contract/neutral-route';
import { TARGETS } from '../contract/targets';
import { clientOf, SILENT } from './testing/client-of';

const ID = '1234567890123456789';
const BYTES = Buffer.from('49492a00fefe', 'hex');
const ROWS = Array.from({ length: 200 }, (_, id) => ({ id, pad: 'x'.repeat(1200) }));

const typed = (type, body) => () => new Reply(200, body, { 'content-type': type });
const account = typed('application/json', `{ "id": ${ID}, "iban": "DE89" }`);
const outputSchema = z.object({ id: z.number() });
const route = (name, handle, tool?) => ({ route: `GET /${name}`, id: name, tool: { name, ...tool }, handle });

function page({ query }) {
  const start = Number(query.cursor ?? 0);
  const end = start + Number(query.limit ?? 100);
  return {
    data: ROWS.slice(start, end),
    pageInfo: { nextCursor: end < 200 ? end : null, hasMore: end < 200 },
  };
}

const ROUTES = [
  route('schema', account, { outputSchema }),
  route('mutated', account),
  route('copied', account),
  route('job', account, { outputSchema, background: true }),
  route('nothing', () => new Reply(204), { outputSchema: outputSchema.optional() }),
  route('pdf', typed('application/pdf', BYTES)),
  route('tiff', typed('image/tiff', BYTES)),
  route('jpg', typed('image/jpg', BYTES)),
  route('preview', () => ({ preview: 'Hi 😀'.slice(0, 4) })),
  route('page', page, { query: z.object({ cursor: z.number(), limit: z.number() }).partial() }),
];

function after(id, _inputs, output) {
  if (id === 'mutated') delete output.iban;
  if (!/copied|pdf/.test(id)) return undefined;
  const { iban, ...rest } = output;
  return rest;
}

describe.each(TARGETS)('$name', (target) => {
  let app, client;
  const call = (name, inputs?) => client.callTool({ name, arguments: inputs });

  beforeAll(async () => {
    app = await target.build(ROUTES, 'last', { logger: SILENT, rpc: true, middleware: [{ after }] });
    client = await clientOf(app.server);
    await client.listTools();
  });
  afterAll(async () => {
    await client.close();
    await app.mcp.close();
    await app.dispose?.();
  });

  test.each(['schema', 'mutated', 'copied'])('a stripped field is in no view: %s', async (name) => {
    const { content, structuredContent } = await call(name);
    expect(content).toEqual([{ type: 'text', text: `{"id":${ID}}` }]);
    expect(structuredContent).toEqual({ id: Number(ID) });
    const url = `http://127.0.0.1:${app.server.address().port}/mcp/tools/${name}/call`;
    const reply = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: '{}',
    });
    expect(await reply.text()).toContain(`"output":{"id":${ID}}`);
  });

  test("nor in a job's result", async () => {
    const { job_id } = (await call('job')).structuredContent;
    const { content } = await call('jobs-get', { job_id, wait_seconds: 20 });
    expect(content[0].text).toContain(`"result":{"id":${ID}}`);
  });

  test('a 204 fits an optional output schema', async () => {
    const { isError, structuredContent, content } = await call('nothing');
    expect([isError, structuredContent, content[0].text]).toEqual([
      undefined,
      {},
      'Status 204, with no content.',
    ]);
  });

  const base64 = BYTES.toString('base64');
  test.each([
    ['pdf', { type: 'resource', resource: { mimeType: 'application/pdf', blob: base64 } }],
    ['tiff', { type: 'resource', resource: { mimeType: 'image/tiff', blob: base64 } }],
    ['jpg', { type: 'image', mimeType: 'image/jpeg', data: base64 }],
  ])('a %s is a file that a model takes', async (name, part) => {
    expect((await call(name)).content).toMatchObject([part]);
  });

  test('half a surrogate pair is replaced', async () => {
    const { content, structuredContent } = await call('preview');
    expect([JSON.parse(content[0].text), structuredContent]).toEqual(Array(2).fill({ preview: 'Hi \ufffd' }));
  });

  test("a caller that follows a cut page's advice sees every row", async () => {
    const { pageInfo, _incomplete } = (await call('page')).structuredContent;
    expect(pageInfo).toEqual({ nextCursor: null, hasMore: true });
    const limit = Number(/repeat this call with limit at most (\d+)/.exec(_incomplete)[1]);
    const seen = [];
    for (let cursor = 0; cursor !== null;) {
      const { data, pageInfo } = (await call('page', { cursor, limit })).structuredContent;
      seen.push(...data);
      cursor = pageInfo.nextCursor;
    }
    expect(seen).toEqual(ROWS);
  });
});
