import { defineModule } from '@x/core';
import { z } from 'zod';
import type { Product } from './inventory/products.service';

/** A hand-written module. It joins two services by calling their tools, as the same caller. */
export const restock = defineModule({
  id: 'shop.restock',
  description: 'Add a task to reorder each product that is running low',
  inputSchema: z.object({
    maxStock: z.number().int().min(0).default(5).describe('A product with at most this many is running low'),
  }),
  async execute({ maxStock }, { executor, reportProgress }) {
    const products = (await executor.call('api.products.list', { maxStock })) as Product[];
    const tasks: unknown[] = [];
    for (const { name, stock } of products) {
      const priority = stock === 0 ? 'high' : 'normal';
      tasks.push(await executor.call('api.tasks.create', { title: `Reorder ${name}`, priority }));
      reportProgress({ progress: tasks.length, total: products.length });
    }
    return { tasks };
  },
});
