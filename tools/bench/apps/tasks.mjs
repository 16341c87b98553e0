// The work behind every route and every hand-written tool. It is next to nothing, so that only overhead shows.
import { z } from 'zod';

export const TaskId = z.object({ id: z.string() });
export const NewTask = z.object({ title: z.string().min(1), tags: z.array(z.string()).default([]) });

export const findTask = ({ id }) => ({ id, title: `Task ${id}`, done: false, tags: ['home', 'soon'] });
export const createTask = ({ title, tags }) => ({ id: 'new', title, done: false, tags });

const FILLERS = [
  ['get', ''],
  ['post', ''],
  ['get', '/:id'],
  ['put', '/:id'],
  ['delete', '/:id'],
];

/** The methods and paths that bring an app with the two task routes up to `routes`. */
export const otherRoutes = (routes) =>
  Array.from({ length: routes - 2 }, (_, index) => {
    const [method, rest] = FILLERS[index % FILLERS.length];
    return [method, `/api/things${Math.floor(index / FILLERS.length)}${rest}`];
  });
