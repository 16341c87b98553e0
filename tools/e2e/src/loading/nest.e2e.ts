import { call } from '../cli/testing/sdk-clients';
import { closedPort, scanProject, withClient } from './testing/drive-project';
import { writeProject } from './testing/write-project';

const TSCONFIG = { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } };

const VALIDATING_APP = {
  'tsconfig.json': TSCONFIG,
  'src/types.ts': `
    export enum Size { Small = 1, Large = 2 }
    export type Count = number;
    export interface Receipt { total: number }`,
  'src/main.ts': `
    import { Controller, Get, Injectable, Module, Param, ValidationPipe } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { IsEnum, Min } from 'class-validator';
    import { Count, Receipt, Size } from './types';

    class Order {
      @IsEnum(Size) size: Size;
      @Min(1) count: Count;
    }
    @Injectable() class Prices {
      unit = 0;
      onModuleInit() { this.unit = 10; }
    }
    @Controller('quotes') class Quotes {
      constructor(private readonly prices: Prices) {}
      @Get(':size/:count') get(@Param() { size, count }: Order): Receipt {
        return { total: (size + count) * this.prices.unit };
      }
    }
    @Module({ controllers: [Quotes], providers: [Prices] }) class AppModule {}

    NestFactory.create(AppModule).then((app) => {
      app.useGlobalPipes(new ValidationPipe({ transform: true, transformOptions: { enableImplicitConversion: true } }));
      return app.listen(3000);
    });`,
};

const DATABASE_APP = {
  'tsconfig.json': TSCONFIG,
  'node_modules/@prisma/client/index.js': `module.exports = require('.prisma/client/default');`,
  'src/main.ts': `
    import { Controller, Get, Inject, Injectable, Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { PrismaClient } from '@prisma/client';
    import { connect } from 'node:net';

    const connectWithRetries = () => new Promise(function attempt(resolve) {
      connect(Number(process.env.DB_PORT), '127.0.0.1', resolve).on('error', () => setTimeout(attempt, 3000, resolve));
    });
    @Injectable() class Prisma extends PrismaClient {}
    @Injectable() class Settings {
      prefix = 'api';
      onModuleInit() { throw new Error('A scan must not run migrations.'); }
    }
    @Controller('users') class Users {
      constructor(@Inject('USERS') private readonly users: unknown, prisma: Prisma) {}
      @Get() list() { return this.users; }
    }
    @Module({
      controllers: [Users],
      providers: [
        Prisma,
        Settings,
        { provide: 'DATABASE', useFactory: connectWithRetries },
        { provide: 'USERS', inject: ['DATABASE'], useFactory: (database) => database.table('users') },
      ],
    })
    class AppModule {}

    NestFactory.create(AppModule).then((app) => app.setGlobalPrefix(app.get(Settings).prefix).listen(3000));`,
};

test.each(['commonjs', 'module'])(
  '%s: injection, hooks and validation work as under nest start',
  async (type) => {
    await withClient(writeProject({ ...VALIDATING_APP, 'package.json': { type } }), async (client) => {
      expect(await call(client, 'quotes-get', { size: 2, count: 3 })).toEqual({ total: 50 });

      const refusal = await client.callTool({ name: 'quotes-get', arguments: { size: 2, count: 0 } });
      expect(refusal.isError).toBe(true);
      expect(refusal.content[0].text).toContain('count must not be less than 1');
    });
  },
);

test.each([
  ['Nest 12', '.'],
  ['Nest 11', 'tools/versions/previous-majors'],
])('%s is scanned with its database down, prefix included', async (_, packagesOf) => {
  const project = writeProject(DATABASE_APP, { packagesOf });

  expect(await scanProject(project, { env: { DB_PORT: await closedPort() } })).toEqual({
    routes: ['GET /api/users'],
    warnings: [
      expect.stringContaining('prisma generate'),
      expect.stringMatching(/^Scanned without DATABASE, .*ECONNREFUSED/),
    ],
  });
});
