import { routeOf } from '@x/scanner';
import { plainToInstance, Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Max, validate, ValidateNested } from 'class-validator';
import { z } from 'zod';
import { SETUPS, toolsOf } from '../testing/setups';

const ON_EXPRESS = SETUPS.filter(({ platform }) => platform === 'express');

describe.each(ON_EXPRESS)('inputs on Nest $major', ({ major, nest, load, create }) => {
  const { Body, Controller, Get, Headers, Param, Post, Query, Req, UsePipes, ValidationPipe } = nest;
  const api = load('swagger');

  /** Scans the one route of a controller. Each input is given as `place name source`, with `!` if required. */
  async function read(controller, ...pipes) {
    Controller('things')(controller);
    const app = await create({ controllers: [controller] });
    const { registry, ids, warnings, call } = await toolsOf(app.useGlobalPipes(...pipes));
    const module = registry.get(ids[0]);
    const { properties, required = [] } = module.inputSchema;
    const inputs = routeOf(module).inputs.map(
      ({ key, name, source, in: place }) => `${place} ${name}${required.includes(key) ? '!' : ''} ${source}`,
    );
    return { module, properties, inputs, warnings, call: (values) => call(ids[0], values) };
  }

  class Owner {
    @api.ApiProperty({ description: 'Full name' }) @IsString() name: string;
  }
  class Thing {
    @api.ApiPropertyOptional({ example: 'Lamp' }) @IsString() title: string;
    @IsOptional() @IsInt() @Max(5) stars?: number;
    @ValidateNested() @Type(() => Owner) owner: Owner;
    @api.ApiProperty({ enum: ['red', 'blue'], isArray: true }) colours: string[];
    @api.ApiProperty({ readOnly: true }) id: number;
  }
  const creating = (type) => {
    class Things {
      @Post() create(@Body() body) {
        return body;
      }
    }
    Reflect.defineMetadata('design:paramtypes', [type], Things.prototype, 'create');
    return Things;
  };

  test.each([
    [{}, ['title! validator', 'stars validator', 'owner validator', 'colours! openapi']],
    [{ whitelist: true }, ['title! validator', 'stars validator', 'owner validator']],
    [
      { whitelist: true, skipMissingProperties: true },
      ['title validator', 'stars validator', 'owner validator'],
    ],
    [undefined, ['colours! openapi', 'title! types', 'stars types', 'owner types']],
  ])('trusts a DTO as far as the pipe %j enforces it', async (options, expected) => {
    const { inputs } = await read(creating(Thing), ...(options ? [new ValidationPipe(options)] : []));
    expect(inputs).toEqual(expected.map((input) => `body ${input}`));
  });

  test('joins rules and documentation at any depth', async () => {
    const { properties } = await read(creating(api.PartialType(Thing)), new ValidationPipe());
    expect(properties).toMatchObject({
      title: { type: ['string', 'null'], examples: ['Lamp'] },
      owner: { properties: { name: { type: 'string', description: 'Full name' } }, required: ['name'] },
      colours: { items: { enum: ['red', 'blue'] } },
    });
  });

  test("reads what Swagger's CLI plugin generated", async () => {
    class Generated {
      static _OPENAPI_METADATA_FACTORY() {
        return {
          owners: { required: true, type: () => [Owner] },
          size: { required: false, type: () => ({ width: { required: true, type: () => Number } }) },
        };
      }
    }
    const { inputs, properties } = await read(creating(Generated));
    expect(inputs).toEqual(['body owners! openapi', 'body size openapi']);
    expect(properties.owners.items.required).toEqual(['name']);
    expect(properties.size.properties).toEqual({ width: { type: 'number' } });
  });

  test('reads single fields and their pipes', async () => {
    class Things {
      @Get(':id')
      find(
        @Param('id', nest.ParseIntPipe) id,
        @Query('page', new nest.DefaultValuePipe(1), nest.ParseIntPipe) page,
        @Query('sort', new nest.ParseEnumPipe({ Up: 'up' }, { optional: true })) sort,
        @Query('ids', new nest.ParseArrayPipe({ items: Number })) ids,
        @Query('q') q: string,
        @Headers('X-Tenant') tenant: string,
      ) {
        return { id, page, sort, ids, q, tenant };
      }
    }
    const { properties, inputs, call } = await read(Things);
    expect(inputs).toEqual([
      'path id! validator',
      'query page validator',
      'query sort validator',
      'query ids! validator',
      'query q types',
      'header x-tenant types',
    ]);
    expect(properties).toMatchObject({
      id: { type: 'integer' },
      page: { type: 'integer', default: 1 },
      sort: { enum: ['up'] },
      ids: { type: 'array', items: { type: 'number' } },
      q: { type: 'string' },
    });
    expect(await call({ id: 7, ids: [1, 2] })).toEqual({ id: 7, page: 1, ids: [1, 2] });
  });

  test('reads a recursive DTO under a key', async () => {
    class Tree {
      @IsString() name: string;
      @ValidateNested() @Type(() => Tree) children: Tree[];
    }
    class Things {
      @Post() create(@Body('tree') _tree: Tree) {}
    }
    const { inputs, module } = await read(Things, new ValidationPipe());
    expect(inputs).toEqual(['body tree! validator']);
    expect(Object.values(module.inputSchema.$defs)).toMatchObject([{ required: ['name'] }]);
  });

  class SchemaPipe {
    constructor(private schema) {}
    transform(value) {
      return this.schema.parse(value);
    }
  }
  const titled = z.object({ title: z.string() });

  test('reads pipes that hold a schema', async () => {
    class Things {
      @Post()
      create(
        @Body(new SchemaPipe(titled)) _body,
        @Query('a', new SchemaPipe(z.string())) _a,
        @Query('b', new SchemaPipe(z.string().optional())) _b,
      ) {}
    }
    expect((await read(Things)).inputs).toEqual([
      'body title! validator',
      'query a! validator',
      'query b validator',
    ]);
  });

  test("gives a method's schema to its one whole argument, and to neither of two", async () => {
    class One {
      @Post() @UsePipes(new SchemaPipe(titled)) create(@Body() _body) {}
    }
    class Two {
      @Post() @UsePipes(new SchemaPipe(titled)) create(@Body() _body, @Query() _query) {}
    }
    expect((await read(One)).inputs).toEqual(['body title! validator']);
    const { properties, warnings } = await read(Two);
    expect(properties.title).toBeUndefined();
    expect(warnings[0].message).toMatch(/which schema/);
  });

  test("reads the major's own way to use zod, as enforced only with its pipe", async () => {
    class WithOption {
      @Post() create(@Body({ schema: titled }) _body) {}
    }
    const zod = major === 11 && load('../nestjs-zod');
    const controller = zod ? creating(zod.createZodDto(titled)) : WithOption;
    const pipe = zod ? new zod.ZodValidationPipe() : new nest.StandardSchemaValidationPipe();
    expect((await read(controller, pipe)).inputs).toEqual(['body title! validator']);
    expect((await read(controller, new ValidationPipe())).inputs).toEqual(['body title! openapi']);
  });

  test('reads the Swagger decorators of an operation', async () => {
    @api.ApiHeader({ name: 'X-Shop', required: true })
    @api.ApiExtraModels(Owner)
    class Things {
      @Post(':id')
      @api.ApiOperation({ summary: 'Sell', description: 'For good.', operationId: 'sell', deprecated: true })
      @api.ApiParam({ name: 'id', type: Number })
      @api.ApiQuery({ name: 'dry', type: Boolean, required: false })
      @api.ApiBody({ schema: { properties: { to: { $ref: api.getSchemaPath(Owner) } }, required: ['to'] } })
      @api.ApiCreatedResponse({ type: [Thing] })
      sell() {}
    }
    const { module, inputs, properties } = await read(Things);
    expect(module.id).toBe('sell');
    expect(module.description).toContain('Sell\n\nFor good.');
    expect(inputs).toEqual([
      'path id! openapi',
      'body to! openapi',
      'query dry openapi',
      'header x-shop! openapi',
    ]);
    expect(properties).toMatchObject({ id: { type: 'number' }, to: { required: ['name'] } });
    expect(JSON.stringify(module)).toContain('"colours"');
  });

  test('reads file interceptors', async () => {
    const { FileInterceptor, FileFieldsInterceptor } = load('platform-express');
    class One {
      @Post()
      @nest.UseInterceptors(FileInterceptor('photo'))
      add(@nest.UploadedFile(new nest.ParseFilePipe()) _file, @Body('caption') _caption: string) {}
    }
    class Many {
      @Post()
      @nest.UseInterceptors(
        FileFieldsInterceptor([
          { name: 'cover', maxCount: 1 },
          { name: 'pages', maxCount: 3 },
        ]),
      )
      add(@nest.UploadedFiles() _files) {}
    }
    const { inputs } = await read(One);
    expect(inputs).toEqual(['body photo! validator', 'body caption types']);
    expect((await read(Many)).properties).toMatchObject({
      cover: { type: 'object' },
      pages: { maxItems: 3 },
    });
  });

  test('takes no custom decorator for an input', async () => {
    const User = nest.createParamDecorator((_key, context) => context.switchToHttp().getRequest().user);
    class Things {
      @Post() like(@User('id') _user: Owner) {}
    }
    expect((await read(Things, new ValidationPipe())).inputs).toEqual([]);
  });

  test('finds a schema that the handler parses', async () => {
    class Things {
      @Post() create(@Body() body) {
        return titled.parse(body);
      }
    }
    expect((await read(Things)).inputs).toEqual(['body title! validator']);
  });

  test('finds a schema that a pipe names in its code', async () => {
    const pipe = { transform: (value) => titled.parse(value) };
    class Things {
      @Post() create(@Body(pipe) _body, @Req() request) {
        return request.user.id;
      }
    }
    expect((await read(Things)).inputs).toEqual(['body title! validator']);
  });

  test('takes options from the instance of a pipe that is named by class', async () => {
    @nest.Injectable()
    class Lenient extends ValidationPipe {
      constructor() {
        super({ skipMissingProperties: true });
      }
    }
    class Things {
      @Post() create(@Body(Lenient) _body: Owner) {}
    }
    expect((await read(Things)).inputs).toEqual(['body name validator']);
  });

  test('knows a home-made pipe for class-validator', async () => {
    const pipe = {
      transform: (value, { metatype }) => validate(plainToInstance(metatype, value), { whitelist: true }),
    };
    const { inputs } = await read(creating(Thing), pipe);
    expect(inputs).toEqual(['body title! validator', 'body stars validator', 'body owner validator']);
  });

  test('keeps a route whose decorators throw', async () => {
    class Broken {
      @api.ApiProperty({ type: () => JSON.parse('') }) value;
    }
    const { module, warnings } = await read(creating(Broken));
    expect(module.id).toBe('things.create');
    expect(warnings[0].message).toMatch(/could not be read/);
  });
});

const setupOf = (major, platform) =>
  SETUPS.find((each) => each.major === major && each.platform === platform);

async function schemaOf({ create }, metadata) {
  const { registry, ids } = await toolsOf(await create(metadata));
  return registry.get(ids[0]).inputSchema;
}

test("reads the fields that Passport's local strategy takes", async () => {
  const setup = setupOf(11, 'express');
  const { Controller, Injectable, Post, Req, UseGuards } = setup.nest;
  const { AuthGuard, PassportStrategy } = setup.load('passport');
  @Injectable()
  class Local extends PassportStrategy(require('passport-local').Strategy) {
    constructor() {
      super({ usernameField: 'email' });
    }
  }
  class LocalGuard extends AuthGuard('local') {}
  @Controller()
  class Auth {
    @Post('login') @UseGuards(LocalGuard) login(@Req() request) {
      return request.user;
    }
  }
  const { required } = await schemaOf(setup, { controllers: [Auth], providers: [Local] });
  expect(required).toEqual(['email', 'password']);
});

test('gives an OAuth callback its query', async () => {
  const setup = setupOf(11, 'express');
  const { Controller, Get, Injectable, UseGuards } = setup.nest;
  const { AuthGuard, PassportStrategy } = setup.load('passport');
  @Injectable()
  class Provider extends PassportStrategy(require('passport-oauth2').Strategy, 'provider') {
    constructor() {
      super({ authorizationURL: 'http://127.0.0.1/a', tokenURL: 'http://127.0.0.1/t', clientID: 'x' });
    }
  }
  @Controller()
  class Auth {
    @Get('callback') @UseGuards(AuthGuard('provider')) callback() {}
  }
  const { properties } = await schemaOf(setup, { controllers: [Auth], providers: [Provider] });
  expect(Object.keys(properties)).toEqual(['code', 'state']);
});

test.each([11, 12])('reads the headers of guards and interceptors on Nest %i', async (major) => {
  const setup = setupOf(major, 'express');
  const { Controller, Get, UseGuards, UseInterceptors } = setup.nest;
  class TenantGuard {
    canActivate(context) {
      const request = context.switchToHttp().getRequest();
      return request.header('X-Tenant') && request.headers['x-access-token'];
    }
  }
  const language = { intercept: (context) => context.switchToHttp().getRequest().headers['x-language'] };
  @Controller()
  @UseGuards(TenantGuard)
  class Things {
    @Get('things') @UseInterceptors(language) list() {}
  }
  const { properties } = await schemaOf(setup, { controllers: [Things] });
  expect(properties).toEqual({ x_tenant: { type: 'string' }, x_language: { type: 'string' } });
});

test.each([11, 12])("reads Fastify's route schema on Nest %i", async (major) => {
  const setup = setupOf(major, 'fastify');
  const { RouteSchema } = setup.load('platform-fastify');
  const querystring = { type: 'object', properties: { page: { type: 'integer' } }, required: ['page'] };
  @setup.nest.Controller()
  class Things {
    @setup.nest.Get('things') @RouteSchema({ querystring }) list() {}
  }
  expect(await schemaOf(setup, { controllers: [Things] })).toMatchObject(querystring);
});

test("reads Nest 12's file interceptors for Fastify", async () => {
  const setup = setupOf(12, 'fastify');
  const { Controller, Post, UploadedFile, UseInterceptors } = setup.nest;
  const { FileStreamInterceptor, FilesInterceptor } = setup.load('platform-fastify/multipart');
  @Controller()
  class Things {
    @Post('things')
    @UseInterceptors(FileStreamInterceptor('film'), FilesInterceptor('stills', 2))
    add(@UploadedFile() _file) {}
  }
  const { properties } = await schemaOf(setup, { controllers: [Things] });
  expect(properties).toMatchObject({ film: { type: 'object' }, stills: { type: 'array', maxItems: 2 } });
});
