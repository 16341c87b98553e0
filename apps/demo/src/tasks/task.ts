import { z } from 'zod';

const priority = z.enum(['low', 'normal', 'high']);

export const newTask = z.object({
  title: z.string().trim().min(1).max(200).describe('What has to be done'),
  priority: priority.default('normal'),
  due: z.iso.date().nullable().default(null).describe('The last day, such as 2030-01-31'),
  done: z.boolean().default(false),
});

export const taskChanges = z.object({
  title: newTask.shape.title.optional(),
  priority: priority.optional(),
  due: z.iso.date().nullable().optional().describe('The last day, or null for none'),
  done: z.boolean().optional(),
});

export const taskFilter = z.object({
  status: z.enum(['open', 'done']).optional(),
  priority: priority.optional(),
  limit: z.coerce.number().int().min(1).max(100).default(20),
});

export const taskParams = z.object({ id: z.coerce.number().int().positive() });

export type NewTask = z.infer<typeof newTask>;
export type TaskChanges = z.infer<typeof taskChanges>;
export type TaskFilter = z.infer<typeof taskFilter>;
export type Task = NewTask & { id: number };
