import { EventEmitter, once } from 'node:events';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { Failure, Reply } from '../contract/neutral-route';
import { TARGETS } from '../contract/targets';
import { clientOf, SILENT } from './testing/client-of';
import { fakeTimeouts } from './testing/fake-timeouts';

const PNG = Buffer.from('89504e470d0a1a0a', 'hex');
const ROWS = Array.from({ length: 20_000 }, (_, id) => ({ id, text: 'é'.repeat(40) }));
// 80 MiB of zeros, in 80 KB.
const BOMB = Buffer.concat(Array(80).fill(gzipSync(Buffer.alloc(1024 * 1024))));
const handlers = new EventEmitter();

const typed = (type, body, headers?) => () => new Reply(200, body, { 'content-type': type, ...headers });
const json = (body, encoding?) =>
  typed('application/json', body, encoding && { 'content-encoding': encoding });

async function wait({ abandoned }) {
  await new Promise((answer) => handlers.emit('started', answer, abandoned()));
  return { done: true };
}

const HANDLERS = {
  profile: () => ({ bio: null }),
  list: () => [1],
  nothing: () => new Reply(204),
  png: typed('image/png', PNG),
  audio: typed('audio/wav', PNG),
  pdf: typed('application/pdf', PNG),
  gzip: json(gzipSync('{"a":1}'), 'gzip'),
  brotli: json(brotliCompressSync('{"a":1}'), 'br'),
  bomb: json(BOMB, 'gzip'),
  corrupt: json(Buffer.from('no gzip'), 'gzip'),
  latin: typed('text/plain; charset=iso-8859-1', Buffer.from('café', 'latin1')),
  digits: json('{"id":9007199254740993}'),
  moved: () => new Reply(302, undefined, { location: '/list' }),
  rows: () => Reply.json(200, ROWS, { 'x-total-count': '20000', 'set-cookie': 'a=1' }),
  wait,
  locked: () => Promise.reject(new Failure(409, 'It is locked')),
};
const ROUTES = [
  ...Object.entries(HANDLERS).map(([name, handle]) => ({
    route: `GET /${name}`,
    id: name,
    tool: { name },
    handle,
  })),
  { route: 'POST /wait', id: 'write', tool: { name: 'write' }, handle: wait },
];

// Every route is declared to give { bio: string }, and none does.
const output = { type: 'object', properties: { bio: { type: 'string' } }, required: ['bio'] };
const inputs = { query: { type: 'object', properties: { limit: { type: 'integer' } } } };
const declare = (routes) => ({
  facts: new Map(routes.map((route) => [route, [{ source: 'types', output, inputs }]])),
});

describe.each(TARGETS)('$name', (target) => {
  let app, client, tools;
  const call = (name) => client.callTool({ name });
  const errorOf = ({ isError, content }) => isError && JSON.parse(content[0].text);

  beforeAll(async () => {
    app = await target.build(ROUTES, 'last', { logger: SILENT, outputSchemas: true, readers: [declare] });
    client = await clientOf(app.server);
    // From here on, the client holds each result to its tool's output schema.
    ({ tools } = await client.listTools());
  });
  afterEach(() => jest.useRealTimers());
  afterAll(async () => {
    await client.close();
    await app.mcp.close();
    await app.dispose?.();
  });

  const text = (text) => ({ type: 'text', text });
  const data = PNG.toString('base64');

  test.each([
    ['profile', text('{"bio":null}'), { bio: null }],
    ['list', text('[1]'), { result: [1] }],
    ['nothing', text('Status 204, with no content.'), {}],
    ['png', { type: 'image', mimeType: 'image/png', data }, {}],
    ['audio', { type: 'audio', mimeType: 'audio/wav', data }, {}],
    ['pdf', { type: 'resource', resource: { mimeType: 'application/pdf', blob: data } }, {}],
    ['gzip', text('{"a":1}'), { a: 1 }],
    ['brotli', text('{"a":1}'), { a: 1 }],
    ['latin', text('café'), { result: 'café' }],
    ['digits', text('{"id":9007199254740993}'), {}],
    ['moved', text('Status 302: redirected to /list. The redirect was not followed.'), {}],
  ])('%s reaches the client, whatever its guessed schema says', async (name, content, structuredContent) => {
    expect(tools.find((tool) => tool.name === name).outputSchema.properties).toHaveProperty('bio');
    expect(await call(name)).toMatchObject({ content: [content], structuredContent });
  });

  test('a 2 MB array is cut at an item, with a note', async () => {
    const { content, structuredContent, _meta } = await call('rows');
    const kept = JSON.parse(content[0].text);
    expect(kept).toEqual(ROWS.slice(0, 981));
    expect(content[1].text).toMatch(/first 981 of 20000 items are shown; 19019 are left out.*inputs: limit/);
    expect(structuredContent).toEqual({ result: kept, _incomplete: content[1].text });
    expect(_meta.http.headers['x-total-count']).toBe('20000');
    expect(_meta.http.headers).not.toHaveProperty('set-cookie');
    expect(await app.mcp.executor.call('rows')).toHaveLength(20_000);
  });

  test.each([
    ['bomb', 'larger than 64 MiB'],
    ['corrupt', 'cannot be read as gzip'],
  ])('a %s reply is an error that says so', async (name, words) => {
    expect(errorOf(await call(name)).message).toContain(words);
  });

  test("an error is what the app's filter made of it", async () => {
    expect(errorOf(await call('locked')).details).toEqual({
      http_status: 409,
      body: { problem: 'It is locked' },
    });
  });

  async function callFor(milliseconds, name) {
    fakeTimeouts();
    const started = once(handlers, 'started');
    const result = call(name);
    const [answer, closed] = await started;
    jest.advanceTimersByTime(milliseconds);
    return { result, answer, closed };
  }

  test('a handler may take 15 s', async () => {
    const { result, answer } = await callFor(15_000, 'wait');
    answer();
    expect((await result).structuredContent).toEqual({ done: true });
  });

  test.each([
    ['wait', true],
    ['write', false],
  ])('%s never answers: it times out, is aborted, and retryable is %s', async (name, retryable) => {
    const { result, closed } = await callFor(30_000, name);
    expect(errorOf(await result)).toMatchObject({ code: 'MODULE_TIMEOUT', retryable });
    await closed;
  });
});
