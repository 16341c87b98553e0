import { request } from 'node:http';
import { RunningApp } from './running-app';
import { TARGETS } from './targets';

/** Below the limit of every framework's own body parser. */
const maxRequestBytes = 50_000;

const call = (bytes: number) =>
  JSON.stringify({
    jsonrpc: '2.0',
    id: 1,
    method: 'tools/call',
    params: { name: 'hand-written', arguments: { text: 'é'.repeat(bytes / 2) } },
  });

/** Gives the status, once the whole request has been sent on a connection that closes after it. */
function post(url: string, body: string, framing: object): Promise<number> {
  return new Promise((resolve, reject) => {
    const headers = { 'content-type': 'application/json', ...framing };
    let status;
    request(
      `${url}/mcp`,
      { method: 'POST', agent: false, headers },
      (res) => (status = res.resume().statusCode),
    )
      .on('error', reject)
      .on('close', () => resolve(status))
      .end(body);
  });
}

describe.each(TARGETS)('$name', (target) => {
  test.each(['first', 'last'])(
    'limits a request, whether or not it states its length (mounted %s)',
    async (placement) => {
      const app = await RunningApp.start(target, [], placement, { maxRequestBytes });
      try {
        for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
          expect(await post(app.url, call(maxRequestBytes - 200), framing)).toBe(200);
          expect(await post(app.url, call(maxRequestBytes), framing)).toBe(413);
        }
      } finally {
        await app.stop();
      }
    },
  );
});
