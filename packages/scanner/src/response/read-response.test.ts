import { gzipSync } from 'node:zlib';
import { recordingApp } from '../testing/recording-app';

const answering = (response) => recordingApp(['GET /a'], { response });
const typed = (type, headers) => ({ 'content-type': type, ...headers });

test('JSON keeps its own text', async () => {
  const body = '[9007199254740993]';
  const headers = typed('application/json', { 'content-encoding': 'gzip', 'set-cookie': 'a=1' });
  const result = await answering({ body: gzipSync(body), headers }).invoke({});
  expect(result.content).toEqual([{ type: 'text', text: body }]);
  expect(result.http).toEqual({ status: 200, headers: typed('application/json') });
});

test('text is read in its charset, and an image stays an image', async () => {
  const text = answering({ body: [0xe9], headers: typed('text/plain; charset=iso-8859-1') });
  expect((await text.invoke({})).output).toBe('é');
  const image = answering({ body: [1, 2, 3], headers: typed('image/png') });
  expect((await image.invoke({})).content).toEqual([
    { type: 'image', contentType: 'image/png', base64: 'AQID' },
  ]);
});

test("a refusal keeps the app's message, without its stack", async () => {
  const body = '<!DOCTYPE html><pre>Error: No &quot;x&quot;<br> &nbsp; at run (/srv/app.js:1:2)</pre>';
  await expect(
    answering({ status: 404, body, headers: typed('text/html') }).invoke({}),
  ).rejects.toMatchObject({
    message: 'The API answered with status 404: Error: No "x"',
    details: { http_status: 404 },
  });
});

test('what a failing app says goes to the log alone', async () => {
  const app = answering({ status: 500, body: '{"error":"password wrong"}' });
  const error = await app.invoke({}).catch((thrown) => thrown);
  expect(JSON.stringify(error)).not.toContain('password');
  expect(app.logged).toMatchObject([{ trace_id: error.traceId, err: expect.stringContaining('password') }]);
});

test.each([
  ['GET', 503, true],
  ['PUT', 504, true],
  ['POST', 429, true],
  ['POST', 504, false],
  ['PATCH', 408, false],
  ['GET', 500, false],
])('after %s gets %d, retryable is %s', async (method, status, retryable) => {
  const call = recordingApp([`${method} /a`], { response: { status } }).invoke({});
  await expect(call).rejects.toMatchObject({ retryable });
});

test('an error that names no input has no list of errors', async () => {
  const body = JSON.stringify({ message: 'Something is wrong', path: '/a' });
  const error = await answering({ status: 400, body })
    .invoke({})
    .catch((thrown) => thrown);
  expect(error.details).toEqual({ http_status: 400, body: JSON.parse(body) });
});

describe('a stream', () => {
  function streaming(type, body, headers?) {
    const app = recordingApp(['GET /a']);
    app.adapter.dispatch = async () => ({ status: 200, headers: typed(type, headers), body });
    return app;
  }
  const byteByByte = (text) => [...Buffer.from(text)].map((byte) => Uint8Array.of(byte));

  test.each([
    ['application/x-ndjson', '{"é":9007199254740993}\r\n\nplain\n2', '[{"é":9007199254740993},"plain",2]'],
    [
      'text/event-stream',
      ':hi\r\n\r\nevent: a\nid: 1\ndata: é\ndata: b\n\n',
      '[{"event":"a","id":"1","data":"é\\nb"}]',
    ],
  ])('of %s is read whole, however it is split or compressed', async (type, body, text) => {
    const compressed = streaming(type, byteByByte(gzipSync(body)), { 'content-encoding': 'gzip' });
    for (const app of [streaming(type, byteByByte(body)), compressed]) {
      const reportProgress = jest.fn();
      const { content, output, incomplete } = await app.invoke({}, { reportProgress });
      expect([content, incomplete]).toEqual([[{ type: 'text', text }], undefined]);
      expect(reportProgress).toHaveBeenCalledTimes(output.length);
    }
  });

  test.each([
    ['application/x-ndjson', '1\n'.repeat(99), 10_000, 'more than 10000 items'],
    ['text/plain', 'a'.repeat(2 ** 20), 2 ** 26, 'larger than 64 MiB'],
  ])('of %s with no end is stopped at its cap', async (type, chunk, length, words) => {
    function* endless() {
      for (;;) yield Buffer.from(chunk);
    }
    const { output, incomplete } = await streaming(type, endless()).invoke({});
    expect([output.length, incomplete]).toEqual([length, expect.stringContaining(words)]);
  });

  test('that breaks off keeps what arrived', async () => {
    function* broken() {
      yield Buffer.from('1\n{"a"');
      throw new Error('reset');
    }
    const { output, incomplete } = await streaming('application/x-ndjson', broken()).invoke({});
    expect([output, incomplete]).toEqual([[1], expect.stringContaining('broke it off')]);
  });

  test('that is empty needs no decompression', async () => {
    const { content } = await streaming('application/json', [], { 'content-encoding': 'gzip' }).invoke({});
    expect(content[0].text).toContain('no content');
  });
});

test.each([['"title" is required'], [['title should not be empty']]])(
  'the refusal %j names a field of a body whose shape is not known',
  async (message) => {
    const response = { status: 400, body: JSON.stringify({ message }) };
    const call = recordingApp(['POST /a'], { response }).invoke({});
    await expect(call).rejects.toMatchObject({ details: { errors: [{ path: '/body/title' }] } });
  },
);
