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
