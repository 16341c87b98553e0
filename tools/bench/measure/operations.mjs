import { createTask, findTask } from '../apps/tasks.mjs';

/** What a caller asks for, as a request and as a tool call. Inputs differ each time, so a mix-up shows. */
export const OPERATIONS = {
  read: {
    tool: 'api-tasks-get',
    inputs: (count) => ({ id: `t${count}` }),
    request: ({ id }) => ({ method: 'GET', path: `/api/tasks/${id}` }),
    expected: findTask,
  },
  write: {
    tool: 'api-tasks-create',
    inputs: (count) => ({ title: `Task ${count}`, tags: ['home', 'soon'] }),
    request: (inputs) => ({
      method: 'POST',
      path: '/api/tasks',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(inputs),
    }),
    expected: createTask,
  },
};
