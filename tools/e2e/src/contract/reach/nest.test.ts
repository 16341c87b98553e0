import { current, executorFor, nestApp, previous } from './planned-apps';

describe.each([
  ['Nest 11', 'express', previous],
  ['Nest 11', 'fastify', previous],
  ['Nest 12', 'express', current],
  ['Nest 12', 'fastify', current],
])('%s on %s', (_name, platform, load) => {
  test.each(['/raw/secret', '/raw/sec:rest'])(
    'an argument does not lead to %s, added straight to the platform',
    async (path) => {
      const secret = jest.fn((_req, res) => void res.send('secret'));
      const routes = [{ route: 'GET /raw/:id', handle: () => ({ json: 'open' }) }];
      const executor = executorFor(await nestApp(load, platform, { routes }, (app) => app.get(path, secret)));
      await expect(executor.call('raw.get', { id: 'secret' })).rejects.toThrow('another route');
      expect(secret).not.toHaveBeenCalled();
      expect(await executor.call('raw.get', { id: 'é /' })).toBe('open');
    },
  );
});
