import { createAdapter } from '@x/nest-adapter';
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

  test('a method that its constructor binds, or a tracing agent wraps, is still the handler', async () => {
    const nest = load('@nestjs/common');
    const traced = (original) =>
      function (req, res, next) {
        return original.call(this, req, res, next);
      };

    @nest.Controller('cats')
    class Cats {
      constructor() {
        this.list = this.list.bind(this);
      }

      @nest.Get()
      list() {
        return ['Tom'];
      }
    }
    @nest.Module({ controllers: [Cats] })
    class AppModule {}

    const { ExpressAdapter, FastifyAdapter } = load(`@nestjs/platform-${platform}`);
    const adapter = new (ExpressAdapter ?? FastifyAdapter)();
    const app = await load('@nestjs/core').NestFactory.create(AppModule, adapter, { logger: false });
    await app.init();
    const layers = adapter.getInstance().router?.stack.flatMap(({ route }) => route?.stack ?? []);
    for (const layer of layers ?? []) layer.handle = traced(layer.handle);
    expect(await executorFor(createAdapter(app)).call('cats.list')).toEqual(['Tom']);
  });
});
