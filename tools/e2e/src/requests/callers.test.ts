import { scan, tool } from '@x/express-adapter';
import { callerOf, current, previous } from './apps';

describe.each([
  ['Express 4', previous],
  ['Express 5', current],
])('%s', (_name, load) => {
  test.each([
    ['a trusted proxy', '10.0.0.1', { ip: '203.0.113.7', host: 'shop.example', protocol: 'https' }],
    ['anyone else', '198.51.100.2', { ip: '198.51.100.2', host: 'inner.example', protocol: 'http' }],
  ])('judges the forwarding headers of %s as over HTTP', async (_who, address, expected) => {
    const app = load('express')().set('trust proxy', '10.0.0.0/8');
    app.get('/me', (req, res) => res.json({ ip: req.ip, host: req.hostname, protocol: req.protocol }));
    const headers = {
      host: 'inner.example',
      'x-forwarded-for': '203.0.113.7',
      'x-forwarded-host': 'shop.example',
      'x-forwarded-proto': 'https',
    };
    expect(await (await callerOf(scan, app))('me.get', {}, { request: { headers, address } })).toEqual(
      expected,
    );
  });

  test("the app's own way to override a method does not lead to an excluded route", async () => {
    const removed = jest.fn();
    const app = load('express')().set('env', 'test');
    app.use((req, _res, next) => {
      req.method = req.query.verb ?? req.method;
      next();
    });
    app.post('/users', (_req, res) => res.json('made'));
    app.delete('/users', (_req, res) => res.json(removed()));
    const call = await callerOf(scan, app, { exclude: ['delete'] });
    expect(await call('users.create')).toBe('made');
    await expect(call('users.create', { query: { verb: 'DELETE' } })).rejects.toThrow('another route');
    expect(removed).not.toHaveBeenCalled();
  });

  test('a header that is forwarded or fixed is no input', async () => {
    const properties = {
      'x-user': { type: 'string' },
      'x-tenant': { type: 'string' },
      'x-note': { type: 'string' },
    };
    const app = load('express')().get('/me', tool({ headers: { type: 'object', properties } }), (_req, res) =>
      res.end(),
    );
    const [{ inputSchema }] = await scan(app, { forwardHeaders: ['X-User'], headers: { 'X-Tenant': 'a' } });
    expect(Object.keys(inputSchema.properties).filter((key) => key.startsWith('x_'))).toEqual(['x_note']);
  });
});
