import { createTask, findTask, NewTask, TaskId } from '../apps/tasks.mjs';

const resultOf = (task) => ({
  content: [{ type: 'text', text: JSON.stringify(task) }],
  structuredContent: task,
});

/** The two task routes as hand-written tools. They call the work directly, and meet no route or middleware. */
export const TASK_TOOLS = [
  {
    name: 'api-tasks-get',
    description: 'Get a task',
    inputSchema: TaskId,
    run: (inputs) => resultOf(findTask(inputs)),
  },
  {
    name: 'api-tasks-create',
    description: 'Create a task',
    inputSchema: NewTask,
    run: (inputs) => resultOf(createTask(inputs)),
  },
];

export const SERVER_INFO = { name: 'tasks', version: '1.0.0' };

/** Both SDKs' `McpServer` take tools in the same way. */
export function withTaskTools(server) {
  for (const { name, description, inputSchema, run } of TASK_TOOLS) {
    server.registerTool(name, { description, inputSchema }, run);
  }
  return server;
}
