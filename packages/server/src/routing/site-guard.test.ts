import { connect, rpc, send, start } from '../testing/clients';
import { sampleRegistry } from '../testing/sample-registry';
import { SiteGuard } from './site-guard';

const LOCAL = '::ffff:127.0.0.1';
const REMOTE = '10.0.0.7';
const API = 'api.example.com';
const api = { allowedHosts: [API] };

const check =
  (options, { host, origin, ...connection }) =>
  () =>
    new SiteGuard(options).check({ headers: { host, origin }, ...connection });

it.each([
  [{}, { host: 'localhost:3000', address: LOCAL }],
  [{}, { host: '[::1]:3000', address: '::1', origin: 'http://localhost:6274' }],
  [{}, { host: 'shop.localhost', address: LOCAL }],
  [{}, { host: '192.168.1.5:3000', address: LOCAL, origin: 'http://192.168.1.5:3000' }],
  [{}, { host: API, address: REMOTE }],
  [{}, { host: API, secure: true }],
  [api, { host: 'API.example.com.:443', address: LOCAL }],
  [api, { host: API, address: LOCAL, origin: `https://${API}` }],
  [api, { host: 'localhost', address: LOCAL }],
  [{ allowedHosts: ['*.example.com'] }, { host: API, address: LOCAL }],
  [{ allowedHosts: ['*'] }, { host: API, address: LOCAL }],
  [
    { allowedOrigins: ['https://App.example.com/'] },
    { host: 'localhost', origin: 'https://app.example.com' },
  ],
])('with %j lets in %j', (options, caller) => {
  expect(check(options, caller)).not.toThrow();
});

it.each([
  [{}, { host: API, address: LOCAL }, 'allowedHosts'],
  [{}, { host: API }, 'allowedHosts'],
  [{}, { address: LOCAL }, 'allowedHosts'],
  [{}, { host: 'localhost.other.test', address: LOCAL }, 'allowedHosts'],
  [{}, { host: '127.0.0.1.other.test', address: LOCAL }, 'allowedHosts'],
  [api, { host: 'other.test', address: REMOTE, secure: true }, 'allowedHosts'],
  [{ allowedHosts: ['*.example.com'] }, { host: 'notexample.com', address: LOCAL }, 'allowedHosts'],
  [{}, { host: 'localhost', origin: 'https://other.test' }, 'allowedOrigins'],
  [{}, { host: 'localhost', origin: 'null' }, 'allowedOrigins'],
  [{}, { host: 'other.test', origin: 'http://other.test', address: REMOTE }, 'allowedOrigins'],
  [{ allowedHosts: ['*'] }, { host: 'other.test', origin: 'http://other.test' }, 'allowedOrigins'],
  [{ allowedOrigins: ['https://a.test'] }, { host: 'localhost', origin: 'http://a.test' }, 'allowedOrigins'],
])('with %j refuses %j and names %s', (options, caller, option) => {
  expect(check(options, caller)).toThrow(option);
});

describe('on a server', () => {
  const serve = (options) => start(sampleRegistry().registry, 'streamable-http', options);

  it('guards every MCP path, whatever a proxy header says, but not /health', async () => {
    const { url } = await serve({});
    const headers = { host: API, 'x-forwarded-for': REMOTE, 'x-forwarded-proto': 'https' };
    const statusOf = async (method, path) =>
      (await send(new URL(path, url), undefined, { method, headers })).status;
    expect(await statusOf('POST', '/mcp')).toBe(403);
    expect(await statusOf('GET', '/sse')).toBe(403);
    expect(await statusOf('POST', '/messages')).toBe(403);
    expect(await statusOf('GET', '/health')).toBe(200);
  });

  it.each(['v1', 'modern'])('turns away the %s client of a foreign page', async (kind) => {
    await expect(connect(kind, await serve({}), { origin: 'https://other.test' })).rejects.toThrow(
      /403|allowedOrigins/,
    );
  });

  it('gives CORS headers to listed origins only', async () => {
    const origin = 'https://app.test';
    const { url } = await serve({ allowedOrigins: [origin] });
    const headers = { origin, 'access-control-request-headers': 'authorization' };
    expect(await send(url, undefined, { method: 'OPTIONS', headers })).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'authorization' },
    });
    const local = await send(url, rpc('ping'), { headers: { origin: 'http://localhost:1' } });
    expect(local.status).toBe(200);
    expect(local.headers).not.toHaveProperty('access-control-allow-origin');
  });
});
