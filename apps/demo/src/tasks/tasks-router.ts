import { Router } from 'express';
import { newTask, taskChanges, taskFilter, taskParams } from './task';
import type { NewTask, TaskChanges, TaskFilter } from './task';
import { TaskStore } from './task-store';
import { validate } from './validate';

const tasks = new TaskStore([
  { title: 'Count the stock', priority: 'normal', due: null, done: true },
  { title: 'Order more coffee', priority: 'high', due: null, done: false },
]);

export const tasksRouter = Router();

/** List tasks, oldest first. */
tasksRouter.get('/', validate('query', taskFilter), (_req, res) => {
  res.json(tasks.list(res.locals.query as TaskFilter));
});

/** Get one task by its number. */
tasksRouter.get('/:id', validate('params', taskParams), (req, res) => {
  res.json(tasks.get(Number(req.params.id)));
});

/** Add a task. */
tasksRouter.post('/', validate('body', newTask), (_req, res) => {
  res.status(201).json(tasks.add(res.locals.body as NewTask));
});

/** Change a task. Fields that are left out keep their values. */
tasksRouter.put('/:id', validate('params', taskParams), validate('body', taskChanges), (req, res) => {
  res.json(tasks.update(Number(req.params.id), res.locals.body as TaskChanges));
});

/** Delete a task for good. */
tasksRouter.delete('/:id', validate('params', taskParams), (req, res) => {
  tasks.remove(Number(req.params.id));
  res.status(204).end();
});
