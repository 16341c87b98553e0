import { of } from 'rxjs';
import { z } from 'zod';
import { Tool } from '..';
import { SETUPS, toolsOf } from '../testing/setups';

// Nothing here depends on the platform.
const MAJORS = SETUPS.filter(({ platform }) => platform === 'express');

describe.each(MAJORS)('@Tool() on Nest $major', ({ nest, create }) => {
  const { Controller, Get, Inject, Injectable, Module, Post } = nest;

  test('refines and hides routes, over the defaults of their controller', async () => {
    const Wrapped = () => (_target, _key, descriptor) => ({ ...descriptor, value: () => 'wrapped' });
    @Controller('orders')
    @Tool({ tags: ['shop'], requiresApproval: true })
    class Orders {
      @Tool({ name: 'refund', description: 'Refund', tags: ['money'] }) @Post('undo') refund() {}
      @Get() @Tool({ requiresApproval: false }) list() {}
      @Get('secret') @Wrapped() @Tool({ hidden: true }) secret() {}
    }
    @Tool({ hidden: true })
    class Internal {}
    @Controller('admin')
    class Admin extends Internal {
      @Get() list() {}
      @Get('status') @Tool({ name: 'status', hidden: false }) status() {}
    }
    @Controller('plain')
    class Plain {
      @Get() list() {}
    }
    const app = await create({ controllers: [Orders, Admin, Plain] });
    const { ids, registry } = await toolsOf(app, { markedOnly: true });

    expect(ids).toEqual(['orders.list', 'refund', 'status']);
    expect(registry.get('orders.list').annotations.requiresApproval).toBe(false);
    expect(registry.get('refund')).toMatchObject({
      description: 'Refund',
      tags: ['shop', 'money'],
      annotations: { requiresApproval: true },
    });
  });

  test('makes tools of the methods of providers, however they are provided', async () => {
    @Injectable()
    class MathService {
      constructor(@Inject('BASE') private base) {}
      @Tool({ name: 'math.add', inputSchema: z.object({ a: z.number() }) }) add({ a }, context) {
        return { sum: this.base + a, chain: context.callChain };
      }
      @Tool() observe() {
        return of(1, 2);
      }
      @Tool() async *countUp() {
        yield* [1, 2];
      }
      @Tool() find() {
        throw new nest.NotFoundException('No such number');
      }
      unmarked() {}
    }
    class Made {
      @Tool() run() {
        return 'made';
      }
    }
    const providers = [MathService, { provide: 'BASE', useValue: 10 }];
    @Module({ providers })
    class Other {}
    const metadata = {
      imports: [Other],
      providers: [
        ...providers,
        { provide: 'ALIAS', useExisting: MathService },
        { provide: Made, useFactory: () => new Made() },
      ],
    };
    const { ids, call, registry, warnings } = await toolsOf(await create(metadata));

    expect(ids).toEqual([
      'made.run',
      'math.add',
      'math_service.count_up',
      'math_service.find',
      'math_service.observe',
    ]);
    expect(warnings).toEqual([]);
    expect((await toolsOf(await create(metadata, { preview: true }))).ids).toEqual(ids);
    expect(await call('math.add', { a: 1 })).toEqual({ sum: 11, chain: ['math.add'] });
    await expect(call('math.add', { a: 'x' })).rejects.toMatchObject({ code: 'SCHEMA_VALIDATION_ERROR' });
    expect(await call('made.run')).toBe('made');
    expect(await call('math_service.observe')).toBe(2);
    expect(await call('math_service.count_up')).toEqual([1, 2]);
    expect(registry.get('math_service.count_up').annotations.streaming).toBe(true);
    await expect(call('math_service.find')).rejects.toMatchObject({
      message: 'No such number',
      details: { http_status: 404 },
    });
  });

  test("gives each call to a request-scoped provider its own instance, with its caller's headers", async () => {
    @Injectable({ scope: nest.Scope.REQUEST })
    class Session {
      calls = 0;
      constructor(@Inject(nest.REQUEST) private request) {}
      @Tool() whoami() {
        return [this.request.headers.authorization, ++this.calls];
      }
    }
    const { call } = await toolsOf(await create({ providers: [Session] }));
    const callAs = (authorization) => call('session.whoami', {}, { request: { headers: { authorization } } });

    expect(await Promise.all(['ann', 'bob'].map(callAs))).toEqual([
      ['ann', 1],
      ['bob', 1],
    ]);
  });

  test('warns of a provider method that cannot be a tool, and keeps the others', async () => {
    class Jobs {
      @Tool({ name: 'run' }) first() {}
      @Tool({ name: 'run' }) second() {}
      @Tool({ inputSchema: z.string() }) text() {}
      @Tool() @nest.UseGuards({ canActivate: () => false }) guarded() {}
    }
    const { ids, warnings } = await toolsOf(await create({ providers: [Jobs] }));

    expect(ids).toEqual(['run']);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Jobs.second .* the ID run/),
      expect.stringMatching(/^Jobs.text .* of an object/),
      expect.stringMatching(/^Jobs.guarded .* has guards/),
    ]);
  });
});

test('@Tool() refuses a name for a whole class, and a static method', () => {
  class Orders {}

  expect(() => Tool({ name: 'orders' })(Orders)).toThrow('Name each of its methods');
  expect(() => Tool()(Orders, 'create', {})).toThrow('static method Orders.create');
});
