import { Registry, scan, serve } from '@x/hono-adapter';
import { Hono } from 'hono';

// Nothing here may really listen beyond this machine.
jest.mock('../../../../packages/server/src/transports/listen-on-http');

test('routes that were scanned with fixed headers are not served to strangers', async () => {
  const app = new Hono().get('/notes', (c) => c.json([]));
  const registry = new Registry(await scan(app, { headers: { authorization: 'Bearer admin' } }));
  await expect(serve(registry, { transport: 'streamable-http', host: '0.0.0.0' })).rejects.toThrow(
    /fixed headers/,
  );
});
