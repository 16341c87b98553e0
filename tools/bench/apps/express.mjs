import { createServer } from 'node:http';
import express from 'express';
import { listen } from './listen.mjs';
import { createTask, findTask, NewTask, otherRoutes } from './tasks.mjs';

export function createApp({ routes }) {
  const app = express();
  app.use(express.json());
  app.get('/api/tasks/:id', (req, res) => res.json(findTask({ id: req.params.id })));
  app.post('/api/tasks', (req, res) => res.status(201).json(createTask(NewTask.parse(req.body))));
  for (const [method, path] of otherRoutes(routes)) {
    app[method](path, (req, res) => res.json({ path, page: req.query.page }));
  }
  return { app, start: () => listen(createServer(app)) };
}
