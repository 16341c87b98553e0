import { map } from 'rxjs';
import { contextOf, createAdapter, scan } from '.';
import { closing, listen, SETUPS, toolsOf } from './testing/setups';

describe.each(SETUPS)('calls into Nest $major on $platform', ({ nest, create }) => {
  const { Body, Controller, Get, Module, Param, Post, Req } = nest;

  function counting(onInit = () => {}) {
    const counter = { inits: 0 };
    @Controller('cats')
    class Cats {
      onModuleInit() {
        counter.inits++;
        return onInit();
      }
      @Get(':id') one(@Param('id') id) {
        return { id };
      }
    }
    return { counter, controllers: [Cats] };
  }

  test('run middleware, guards, interceptors, pipes and filters', async () => {
    const guard = {
      canActivate: (context) => context.switchToHttp().getRequest().headers.authorization === 'ok',
    };
    const interceptor = { intercept: (_, next) => next.handle().pipe(map((data) => ({ data }))) };
    const filter = {
      catch: (error, host) => host.switchToHttp().getResponse().status(418).send({ caught: error.message }),
    };
    @Controller('cats')
    @nest.UseGuards(guard)
    @nest.UseInterceptors(interceptor)
    @nest.UseFilters(filter)
    class Cats {
      @Post(':id') add(@Param('id', nest.ParseIntPipe) id, @Body() body, @Req() request) {
        return { id, body, seen: request.headers.seen, traceId: contextOf(request).traceId };
      }
    }
    @Module({ controllers: [Cats] })
    class App {
      configure(consumer) {
        consumer.apply((req, _res, next) => ((req.headers.seen = 'yes'), next())).forRoutes(Cats);
      }
    }
    const { call, ids } = await toolsOf(await create(App));
    const caller = { traceId: 'a'.repeat(32), request: { headers: { authorization: 'ok' } } };

    expect(await call(ids[0], { id: '7', body: { name: 'Tom' } }, caller)).toEqual({
      data: { id: 7, body: { name: 'Tom' }, seen: 'yes', traceId: caller.traceId },
    });
    await expect(call(ids[0], { id: '7' })).rejects.toMatchObject({
      details: { http_status: 418, body: { caught: 'Forbidden resource' } },
    });
  });

  test('initialise the app once, and a scan does not', async () => {
    const { counter, controllers } = counting();
    const app = await create({ controllers });
    const [first, second] = [await toolsOf(app), await toolsOf(app)];
    expect(counter.inits).toBe(0);
    app.useGlobalPipes({ transform: (value) => `piped ${value}` });

    const [a, b] = await Promise.all([
      first.call('cats.get', { id: 'a' }),
      second.call('cats.get', { id: 'b' }),
      listen(app),
    ]);
    expect([a, b, counter.inits]).toEqual([{ id: 'piped a' }, { id: 'piped b' }, 1]);
  });

  test('fail clearly on an app that could not start, which is still listed', async () => {
    const { counter, controllers } = counting(() => Promise.reject(new Error('The database is down')));
    const app = await create({ controllers });
    await expect(app.init()).rejects.toThrow('database');
    const { call } = await toolsOf(app);

    await expect(call('cats.get', { id: '1' })).rejects.toThrow('failed to start');
    expect(counter.inits).toBe(1);
  });

  test('fail clearly on a preview', async () => {
    const { call } = await toolsOf(await create({ controllers: counting().controllers }, { preview: true }));

    await expect(call('cats.get', { id: '1' })).rejects.toThrow('created as a preview');
  });
});

test('what is not a Nest app is named', async () => {
  const { NestFactory } = SETUPS[0].nest;
  class AppModule {}
  const context = closing(await NestFactory.createApplicationContext(AppModule, { logger: false }));

  expect(() => createAdapter(context)).toThrow('a Nest context or microservice');
  expect(() => createAdapter(Promise.resolve())).toThrow('Await it first');
  expect(() => createAdapter(AppModule)).toThrow('a module class');
  await expect(scan(undefined)).rejects.toThrow('NestFactory.create() resolves to, but got undefined');
});
