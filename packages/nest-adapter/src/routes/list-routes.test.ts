import { of } from 'rxjs';
import { createAdapter, Tool } from '..';
import { SETUPS, toolsOf } from '../testing/setups';

/** Initialises the app, and gives the routes that Nest hands to the platform. */
async function registeredBy(app) {
  const registered = [];
  const httpAdapter = app.getHttpAdapter();
  for (const method of ['get', 'post', 'put', 'patch', 'delete', 'search', 'all']) {
    const register = httpAdapter[method].bind(httpAdapter);
    httpAdapter[method] = (path, handler) => {
      registered.push(`${method.toUpperCase()} ${path}`);
      return register(path, handler);
    };
  }
  await app.init();
  return registered;
}

const listedBy = (app) =>
  createAdapter(app)
    .listRoutes()
    .routes.map(({ method, path }) => `${method} ${path}`);

describe.each(SETUPS)('routes of Nest $major on $platform', ({ major, platform, nest, load, create }) => {
  const { All, Controller, Delete, Get, Module, Next, Param, Post, Search, Sse, Version } = nest;
  const onExpress = platform === 'express';

  function shop() {
    class Crud {
      @Get() list() {}
      @Delete(':id') remove() {}
      @Post() create() {}
    }
    @Controller(['cats', '/kittens/'])
    class Cats extends Crud {
      @Get(['a', 'b/']) @Version(['1', '2', nest.VERSION_NEUTRAL]) both() {}
      @Search() find() {}
      override create() {}
    }
    @Controller()
    class Root {
      @Get() home() {}
      @Get('health') health() {}
      @Post('health') ping() {}
      @All('any') any() {}
    }
    @Controller({ path: 'stats', version: '3' })
    class Stats {
      @Get() list() {}
    }
    @Module({ controllers: [Stats] })
    class Reports {}
    @Module({ controllers: [Cats] })
    class Admin {}
    const router = nest.RouterModule.register([
      { path: 'admin', module: Admin, children: [{ path: '/reports/:year', module: Reports }] },
    ]);
    return { imports: [Admin, Reports, router], controllers: [Root] };
  }

  test.each([
    ['no settings', () => {}, 'GET /admin/reports/:year/stats'],
    [
      'a prefix with a parameter',
      (app) => app.setGlobalPrefix('/t/:tenant/'),
      'GET /t/:tenant/admin/kittens/b',
    ],
    [
      'exclusions and URI versions',
      (app) =>
        app.enableVersioning({ type: nest.VersioningType.URI, defaultVersion: '1' }).setGlobalPrefix('api', {
          exclude: ['/', 'admin/kittens/{*rest}', { path: 'health', method: nest.RequestMethod.GET }],
        }),
      'GET /v1/health',
    ],
    [
      'versions without a letter',
      (app) => app.enableVersioning({ type: nest.VersioningType.URI, prefix: false }),
      'GET /3/admin/reports/:year/stats',
    ],
  ])('are those that Nest registers, with %s', async (_, configure, sample) => {
    const app = await create(shop());
    const preview = await create(shop(), { preview: true });
    configure(app);
    configure(preview);
    const listed = listedBy(app);

    expect(listed).toContain(sample);
    expect(listed.toSorted()).toEqual((await registeredBy(app)).sort());
    expect(listedBy(app)).toEqual(listed);
    expect(listedBy(preview)).toEqual(listed);
  });

  test('have optional and wildcard parts in the syntax of the platform', async () => {
    @Controller()
    class Files {
      @Get(onExpress ? 'pages{/:page}' : 'pages/:page?') page(@Param('page') page) {
        return { page };
      }
      @Get('files/*') file(@Param() params) {
        return [params.path ?? params['*']].flat().join('/');
      }
      @Post(onExpress ? 'jobs/:id/run\\:now' : 'jobs/:id(^\\d+)/run::now') run(@Param('id') id) {
        return { id };
      }
    }
    const { call, ids } = await toolsOf(await create({ controllers: [Files] }));
    const [file, run, page] = ids;

    expect(await call(page)).toEqual({});
    expect(await call(page, { page: '2' })).toEqual({ page: '2' });
    expect(await call(file, { path: 'a/b c.txt' })).toBe('a/b c.txt');
    expect(await call(run, { id: '7' })).toEqual({ id: '7' });
  });

  test('leave out a catch-all and a handler that passes on, and keep @All and @Sse', async () => {
    @Controller()
    class Mixed {
      @All('echo') echo() {}
      @Sse('ticks') ticks() {
        return of({ data: 'tick' });
      }
      @Get('old/*') old(@Next() next) {
        next();
      }
      @Get('*') fallback() {}
    }
    const { routes, call } = await toolsOf(await create({ controllers: [Mixed] }));

    expect(routes).toEqual([
      ...['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map((m) => `${m} /echo`),
      'GET /ticks',
    ]);
    expect(JSON.stringify(await call('ticks.list'))).toContain('tick');
  });

  test('take precedence as on the platform', async () => {
    @Controller('files')
    class Files {
      @Get(':id') one() {
        return 'one';
      }
      @Get('latest') @Tool({ name: 'latest' }) latest() {
        return 'latest';
      }
    }
    const outcome = async (options?) => {
      const { call } = await toolsOf(await create({ controllers: [Files] }, options));
      return call('latest').catch(({ code }) => code);
    };

    expect(await outcome()).toBe(onExpress ? 'GENERAL_INVALID_INPUT' : 'latest');
    if (major === 12) expect(await outcome({ routeResolutionStrategy: 'specificity' })).toBe('latest');
  });

  test('reach a controller that is bound to a host', async () => {
    @Controller({ path: 'panel', host: 'admin.example.com' })
    class Panel {
      @Get() show() {
        return 'panel';
      }
    }
    @Controller({ path: 'account', host: ':name.example.com' })
    class Account {
      @Get() show(@nest.HostParam('name') name) {
        return name;
      }
    }
    const { ids, call, warnings } = await toolsOf(await create({ controllers: [Panel, Account] }));

    expect(await call(ids[1])).toBe('panel');
    expect(await call(ids[0], {}, { request: { headers: { host: 'acme.example.com' } } })).toBe('acme');
    expect(warnings).toEqual([
      { route: 'GET /account', message: expect.stringContaining(':name.example.com') },
    ]);
  });

  test('are tagged by @ApiTags, or else by their controller', async () => {
    const { ApiTags } = load('swagger');
    @Controller('cats')
    @ApiTags('pets')
    class CatsController {
      @Get() @ApiTags('public') list() {}
    }
    @Controller('dogs')
    class DogsController {
      @Get() list() {}
    }
    const { registry } = await toolsOf(await create({ controllers: [CatsController, DogsController] }));

    expect(registry.list().map(({ tags }) => tags)).toEqual([['pets', 'public'], ['Dogs']]);
  });

  test('do not include a lazily loaded controller, which Nest never serves', async () => {
    @Controller('late')
    class Late {
      @Get() list() {}
    }
    @Module({ controllers: [Late] })
    class Lazy {}
    const app = await create({});
    await app.init();
    await app.get(nest.LazyModuleLoader).load(() => Lazy);

    expect(listedBy(app)).toEqual([]);
  });
});
