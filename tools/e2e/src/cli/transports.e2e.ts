import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { call, connect, NEW_SDK, NEW_SDK_UNPINNED, OLD_SDK } from './testing/sdk-clients';
import { BIN, FIXTURES, NOISES, runCommand, startServer } from './testing/start-command';

async function expectWorkingTools(client) {
  const { tools } = await client.listTools();
  expect(tools.find(({ name }) => name === 'notes-get').annotations.readOnlyHint).toBe(true);
  expect(await call(client, 'notes-get', { id: 'a b' })).toEqual({ id: 'a b' });
}

describe.each([
  ['old', OLD_SDK],
  ['new', NEW_SDK],
])('the %s client on stdio', (_, sdk) => {
  test('gets only the protocol, and the app gets none of it', async () => {
    const args = [
      BIN,
      'serve',
      'noisy-app.js',
      '--name',
      'desk',
      '--version',
      '2.1.0',
      '-H',
      'X-API-Key: k1',
    ];
    const transport = new sdk.Stdio({ command: process.execPath, args, cwd: FIXTURES, stderr: 'pipe' });
    const stderr = text(transport.stderr);
    const client = sdk.createClient();
    const errors = [];
    client.onerror = (error) => errors.push(error);
    await client.connect(transport);

    try {
      expect(client.getServerVersion()).toMatchObject({ name: 'desk', version: '2.1.0' });
      expect(await call(client, 'noise-create')).toEqual({ made: true });
      expect(await call(client, 'headers-list')).toMatchObject({ 'x-api-key': 'k1' });
      await expectWorkingTools(client);
    } finally {
      await client.close();
    }
    expect(errors).toEqual([]);
    for (const noise of NOISES) expect(await stderr).toContain(noise);
    expect(await stderr).not.toContain('the app read stdin');
  });
});

describe('over HTTP', () => {
  let http, sse;
  beforeAll(async () => {
    [http, sse] = await Promise.all([
      startServer(['-t', 'streamable-http', '--forward-header', 'X-Tenant']),
      startServer(['--allowed-hosts', 'a.test,api.test', '--allowed-origins', 'https://app.test'], {
        env: { XSCAN_TRANSPORT: 'sse' },
      }),
    ]);
  });

  test.each([
    ['old', OLD_SDK],
    ['new', NEW_SDK],
  ])('the %s client works on Streamable HTTP', async (_, sdk) => {
    const headers = { 'X-Tenant': 'acme', 'X-Other': 'dropped' };
    const client = await connect(sdk, new sdk.Http(http.url, { requestInit: { headers } }));
    await expectWorkingTools(client);
    const seen = await call(client, 'headers-list');
    expect([seen['x-tenant'], seen['x-other']]).toEqual(['acme', undefined]);
    await client.close();
  });

  test.each([
    ['old', OLD_SDK],
    ['new', NEW_SDK_UNPINNED],
  ])('the %s client works on SSE', async (_, sdk) => {
    const client = await connect(sdk, new sdk.Sse(sse.url));
    await expectWorkingTools(client);
    await client.close();
  });

  test.each([
    ['old', OLD_SDK],
    ['new', NEW_SDK],
  ])('the %s client may connect to one process and call another', async (_, sdk) => {
    let target = http.url;
    const balancer = (_url, init) => fetch(target, init);
    const client = await connect(sdk, new sdk.Http(http.url, { fetch: balancer }));
    target = new URL('/mcp', sse.url);
    await expectWorkingTools(client);
    await client.close();
  });

  test('a port that is taken is reported, with exit code 1', async () => {
    const { code, stderr } = await runCommand(['serve', 'noisy-app.js', '-t', 'sse', '-p', http.url.port]);
    expect(code).toBe(1);
    expect(stderr).toContain(`x-scan: Port ${http.url.port} on 127.0.0.1 is already in use.`);
    expect(stderr).toContain('--port 0');
  });

  test.each([
    ['--allowed-hosts', { host: 'api.test' }],
    ['--allowed-origins', { origin: 'https://app.test' }],
  ])('%s lets in a request that is otherwise refused', async (_, headers) => {
    const statusAt = async ({ url }) => {
      const [response] = await once(get(url.origin + '/mcp', { headers }), 'response');
      return response.resume().statusCode;
    };
    expect(await statusAt(http)).toBe(403);
    // Past the guard, a GET is only the wrong method.
    expect(await statusAt(sse)).toBe(405);
  });

  test('a value that the server refuses is reported under its flag, with exit code 2', async () => {
    const args = ['serve', 'noisy-app.js', '-t', 'sse', '-p', '0', '--allowed-origins', 'app.test'];
    expect(await runCommand(args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('x-scan: --allowed-origins takes origins such as'),
    });
  });
});
