import { z } from 'zod';
import type { ContractCase } from '../contract-case';

const EXAMPLES = [{ title: 'A small refund', inputs: { order: 7, amount: 5 } }];

export const markers: ContractCase = {
  name: 'markers',
  routes: [
    {
      route: 'POST /marked/:order/refunds',
      id: 'orders.refund',
      tool: {
        name: 'orders.refund',
        description: 'Refund an order',
        tags: ['money'],
        examples: EXAMPLES,
        annotations: { destructive: true },
        params: z.object({ order: z.number().int() }),
        query: z.object({ notify: z.boolean().optional() }),
        body: z.object({ amount: z.number().positive() }),
      },
      handle: ({ params, query, body }) => ({ params, query, body }),
    },
    { route: 'GET /marked/internal', id: null, tool: { hidden: true }, handle: () => ({ hidden: true }) },
    { route: 'GET /marked/:name', id: 'marked.get', tool: {}, handle: ({ params }) => params },
    { route: 'DELETE /marked/:name', id: 'marked.delete', handle: ({ params }) => params },
  ],

  tests(apps) {
    test('a marker renames, describes, and gives schemas and examples', () => {
      expect(apps.last.executor.registry.get('orders.refund')).toMatchObject({
        description: 'Refund an order',
        tags: ['money'],
        examples: EXAMPLES,
        annotations: { destructive: true },
        inputSchema: {
          properties: { order: { type: 'integer' }, notify: { type: 'boolean' }, amount: { type: 'number' } },
          required: ['order', 'amount'],
        },
      });
    });

    test('each argument goes where the marker says, and the app is the judge of it', async () => {
      expect(await apps.last.executor.call('orders.refund', { order: 7, notify: true, amount: -5 })).toEqual({
        params: { order: '7' },
        query: { notify: 'true' },
        body: { amount: -5 },
      });
    });

    test('a hidden route answers HTTP, and no tool reaches it', async () => {
      expect((await apps.last.http('GET /marked/internal')).body).toEqual({ hidden: true });
      await expect(apps.last.executor.call('marked.get', { name: 'internal' })).rejects.toThrow(
        'another route',
      );
    });

    test('markedOnly keeps the marked routes', async () => {
      const modules = await apps.never.scan({ markedOnly: true, include: ['^/marked'] });
      expect(modules.map(({ id }) => id).sort()).toEqual(['marked.get', 'orders.refund']);
    });
  },
};
