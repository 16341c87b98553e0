import { request } from 'node:http';
import type { ContractCase } from '../contract-case';
import { MAX_REQUEST_BYTES } from '../running-app';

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

export const requestSize: ContractCase = {
  name: 'the size of a request',
  routes: [],

  tests(apps) {
    describe.each([
      ['stated', {}],
      ['not stated', { 'transfer-encoding': 'chunked' }],
    ])('where it is %s', (_length, framing) => {
      test.each(['first', 'last'])('is limited (mounted %s)', async (placement) => {
        const { url } = apps[placement];
        expect(await post(url, call(MAX_REQUEST_BYTES - 200), framing)).toBe(200);
        expect(await post(url, call(MAX_REQUEST_BYTES), framing)).toBe(413);
      });
    });
  },
};
