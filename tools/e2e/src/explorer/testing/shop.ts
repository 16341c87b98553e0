import { defineModule, ModuleResult } from '@x/core';
import { mountMcp, tool } from '@x/express-adapter';
import express from 'express';
import multer from 'multer';
import { z } from 'zod';

/** Would run a script, load a picture or leave a mark in the page, were it ever taken for HTML. */
export const MARKUP =
  '</script></pre><b id="planted">bold</b><img src="/planted" onerror="planted=1"><script>planted=1</script>';

const order = z.object({
  customer: z.object({ name: z.string().min(2), email: z.email().optional() }),
  lines: z.array(z.object({ sku: z.string(), quantity: z.int().min(1) })).min(1),
  shipping: z.enum(['standard', 'express']).default('standard').describe('How fast it should arrive.'),
  payment: z
    .discriminatedUnion('method', [
      z.object({ method: z.literal('card'), last4: z.string() }),
      z.object({ method: z.literal('invoice'), days: z.int() }),
    ])
    .optional(),
  gift: z.boolean().optional(),
  note: z.string().nullable().optional(),
});

const category = z.object({
  name: z.string(),
  get parent() {
    return category.optional();
  },
});

const picture = `<svg xmlns="http://www.w3.org/2000/svg" width="240" height="120" onload="top.planted=1">
  <rect width="240" height="120" rx="12" fill="teal"/><image href="/planted"/></svg>`;

const modules = [
  defineModule({
    id: 'reviews.latest',
    description: MARKUP,
    documentation: `More: ${MARKUP}`,
    tags: [MARKUP],
    inputSchema: { type: 'object', properties: { mood: { enum: [MARKUP], description: MARKUP } } },
    execute: () =>
      new ModuleResult({
        content: [
          { type: 'text', text: MARKUP },
          { type: 'text', text: JSON.stringify({ [MARKUP]: MARKUP }) },
          { type: 'resource', uri: 'javascript:planted=1', contentType: 'text/html', text: MARKUP },
          { type: 'image', contentType: 'image/svg+xml', base64: btoa(picture) },
        ],
      }),
  }),
  defineModule({
    id: 'categories.add',
    description: 'Add a category',
    inputSchema: category,
    execute: (given) => given,
  }),
  defineModule({
    id: 'stock.count',
    description: 'Count the stock',
    annotations: { background: true },
    outputSchema: z.object({ total: z.int() }),
    execute: () => ({ total: 3 }),
  }),
  defineModule({
    id: 'staff.greet',
    description: 'Ask for a name, and greet its owner',
    async execute(_inputs, { elicit }) {
      const schema = { type: 'object', properties: { nickname: { type: 'string' } } };
      return `Hello, ${(await elicit({ message: 'What shall I call you?', schema })).content.nickname}`;
    },
  }),
];

/** An app with a tool for each thing that the page can show. `done` lists the changes that it has made. */
export function createShop(options) {
  const done = [];
  const app = express().use(express.json());
  mountMcp(app, { name: 'shop', modules, logLevel: 'ERROR', explorer: true, allowExecute: true, ...options });

  const inputs = { customer: { name: 'Ada' }, lines: [{ sku: 'TEA', quantity: 1 }] };
  const examples = [{ title: 'One tea', inputs }];
  app.post('/api/orders', tool({ description: 'Place an order', body: order, examples }), (req, res) => {
    const { data, error } = order.safeParse(req.body);
    if (error) res.status(400).json({ message: 'The order is not valid', issues: error.issues });
    else res.status(201).json(data);
  });
  app.get('/api/orders', (_req, res) => res.type('json').send('[{"id":12345678901234567890}]'));
  app.delete('/api/orders/:id', (req, res) => {
    done.push(`deleted ${req.params.id}`);
    res.sendStatus(204);
  });
  const refund = {
    description: 'Refund an order',
    body: z.object({ amount: z.number() }),
    requiresApproval: true,
  };
  app.post('/api/refunds', tool(refund), (req, res) => {
    done.push(`refunded ${req.body.amount}`);
    res.json(req.body);
  });
  app.post('/api/photos', multer().single('photo'), ({ file }, res) => {
    res.json({ name: file.originalname, text: file.buffer.toString() });
  });
  app.post('/api/imports', (req, res) => res.json(Object.keys(req.body)));
  app.get('/api/me', (req, res) => res.json({ sent: req.headers.authorization }));
  return { app, done };
}
