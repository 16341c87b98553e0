import { Test } from '@nestjs/testing';
import { contextOf, Executor, McpModule, Registry, Tool } from '.';
import { closing, connect, listen, SETUPS } from './testing/setups';

class Clock {
  @Tool() now() {
    return { hour: 9 };
  }
}

function catsOf({ Controller, Get, Req }) {
  @Controller('cats')
  class Cats {
    constructor(private executor: Executor) {}
    @Get() list(@Req() request) {
      return { for: request.headers.authorization };
    }
    @Get('again') @Tool({ hidden: true }) again(@Req() request) {
      return this.executor.call('api.cats.list', {}, contextOf(request));
    }
  }
  return Cats;
}

describe.each(SETUPS)('McpModule on Nest $major and $platform', ({ nest, create }) => {
  test('serves routes and providers at /mcp, and lets any module inject the executor', async () => {
    @nest.Module({ controllers: [catsOf(nest)], providers: [Clock] })
    class Feature {}
    const app = await create({ imports: [McpModule.forRoot(), Feature] });
    const url = await listen(app.setGlobalPrefix('api'));
    const client = await connect(`${url}/mcp`, { authorization: 'ann' });

    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['api-cats-list', 'clock-now']);
    expect((await client.callTool({ name: 'api-cats-list' })).structuredContent).toEqual({ for: 'ann' });
    expect((await client.callTool({ name: 'clock-now' })).structuredContent).toEqual({ hour: 9 });
    const again = await fetch(`${url}/api/cats/again`, { headers: { authorization: 'bob' } });
    expect(await again.json()).toEqual({ for: 'bob' });
    expect(app.get(Registry)).toBe(app.get(Executor).registry);
  });

  test('takes its options from other providers, and ends open streams when the app closes', async () => {
    @nest.Module({ providers: [{ provide: 'PATH', useValue: '/agents' }], exports: ['PATH'] })
    class Config {}
    const useFactory = async (path) => ({ path, sse: true });
    const app = await create({
      imports: [McpModule.forRootAsync({ imports: [Config], inject: ['PATH'], useFactory })],
    });
    const stream = await fetch(`${await listen(app)}/agents/sse`, {
      headers: { accept: 'text/event-stream' },
    });

    await app.close();
    expect(await stream.text()).toContain('/agents/messages');
  });

  test('takes calls from onApplicationBootstrap on', async () => {
    const outcomes = [];
    @nest.Injectable()
    class Warmer {
      constructor(private executor: Executor) {}
      async onModuleInit() {
        outcomes.push(await this.executor.call('cats.list').catch(({ message }) => message));
      }
      async onApplicationBootstrap() {
        outcomes.push(await this.executor.call('cats.list'));
      }
    }
    await listen(
      await create({ imports: [McpModule.forRoot()], controllers: [catsOf(nest)], providers: [Warmer] }),
    );

    expect(outcomes).toEqual([expect.stringContaining('still starting'), {}]);
  });
});

test.each(SETUPS.filter(({ major }) => major === 12))(
  'McpModule works in a testing module on $platform',
  async ({ nest, httpAdapter }) => {
    const metadata = { imports: [McpModule.forRoot()], controllers: [catsOf(nest)] };
    const module = await Test.createTestingModule(metadata).compile();
    const client = await connect(`${await listen(closing(module.createNestApplication(httpAdapter())))}/mcp`);

    expect((await client.callTool({ name: 'cats-list' })).structuredContent).toEqual({});
  },
);

test('McpModule gives the tools of providers to a context without HTTP', async () => {
  const { Module, NestFactory } = SETUPS[0].nest;
  @Module({ imports: [McpModule.forRoot()], providers: [Clock] })
  class Worker {}
  const context = closing(await NestFactory.createApplicationContext(Worker, { logger: false }));

  expect(await context.get(Executor).call('clock.now')).toEqual({ hour: 9 });
});

test('forRootAsync needs a factory', () => {
  expect(() => McpModule.forRootAsync({})).toThrow('needs a useFactory');
});
