import { createAdaptorServer } from '@hono/node-server';
import { zValidator } from '@hono/zod-validator';
import { Hono } from 'hono';
import { listen } from './listen.mjs';
import { createTask, findTask, NewTask, otherRoutes } from './tasks.mjs';

export function createApp({ routes }) {
  const app = new Hono();
  app.get('/api/tasks/:id', (c) => c.json(findTask({ id: c.req.param('id') })));
  app.post('/api/tasks', zValidator('json', NewTask), (c) => c.json(createTask(c.req.valid('json')), 201));
  for (const [method, path] of otherRoutes(routes)) {
    app[method](path, (c) => c.json({ path, page: c.req.query('page') }));
  }
  return { app, start: () => listen(createAdaptorServer(app)) };
}
