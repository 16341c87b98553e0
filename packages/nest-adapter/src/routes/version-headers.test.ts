import { SETUPS, toolsOf } from '../testing/setups';

describe.each(SETUPS)('versions of Nest $major on $platform', ({ nest, create }) => {
  const { Controller, Get, Version, VERSION_NEUTRAL, VersioningType } = nest;

  @Controller('cats')
  class Cats {
    @Get() @Version(['2', '3']) recent() {
      return 'recent';
    }
    @Get() byDefault() {
      return 'default';
    }
  }
  @Controller({ path: 'health', version: VERSION_NEUTRAL })
  class Health {
    @Get() check() {
      return 'neutral';
    }
  }
  @Controller('dogs')
  class Dogs {
    @Get() @Version([VERSION_NEUTRAL, '1']) old() {
      return 'old';
    }
    @Get() @Version('2') recent() {
      return 'recent';
    }
  }

  async function answersWith(versioning, controllers) {
    const app = await create({ controllers });
    const { ids, call, warnings } = await toolsOf(
      app.enableVersioning({ defaultVersion: '1', ...versioning }),
    );
    const answers = await Promise.all(ids.map(async (id) => [id, await call(id)]));
    return { answers: Object.fromEntries(answers), warnings };
  }

  const CATS = { 'v1.cats.list': 'default', 'v2.cats.list': 'recent', 'v3.cats.list': 'recent' };

  test.each([
    ['URI', {}],
    ['HEADER', { header: 'X-Version' }],
    ['MEDIA_TYPE', { key: 'v=' }],
  ])('by %s each reach their own handler', async (type, settings) => {
    expect(await answersWith({ type: VersioningType[type], ...settings }, [Cats, Health, Dogs])).toEqual({
      answers: {
        ...CATS,
        'health.get': 'neutral',
        'dogs.list': 'old',
        'v1.dogs.list': 'old',
        'v2.dogs.list': 'recent',
      },
      warnings: [],
    });
  });

  test('are chosen through the header that a custom extractor reads', async () => {
    const extractor = (request) =>
      (request.headers['x-api'] ?? '').split(',').filter(Boolean).sort().reverse();

    expect(await answersWith({ type: VersioningType.CUSTOM, extractor }, [Cats, Health])).toEqual({
      answers: { ...CATS, 'health.get': 'neutral' },
      warnings: [],
    });
  });

  test('that no header can choose give a warning and no tool', async () => {
    const extractor = (request) => /[?&]v=(\d)/.exec(request.url)?.[1] ?? '1';

    expect(await answersWith({ type: VersioningType.CUSTOM, extractor }, [Cats])).toEqual({
      answers: { 'v1.cats.list': 'default' },
      warnings: ['2', '3'].map((version) => ({
        route: 'GET /cats',
        message: expect.stringContaining(`Version ${version} is no tool`),
      })),
    });
  });
});
