import express, { type ErrorRequestHandler } from 'express';
import { TaskNotFound } from './task-store';
import { tasksRouter } from './tasks-router';

const answerMissingTask: ErrorRequestHandler = (error, _req, res, next) => {
  if (error instanceof TaskNotFound) res.status(404).json({ error: error.message });
  else next(error);
};

export const app = express();

app.use(express.json());
app.use('/api/tasks', tasksRouter);
app.use((_req, res) => {
  res.status(404).json({ error: 'Not found' });
});
app.use(answerMissingTask);
