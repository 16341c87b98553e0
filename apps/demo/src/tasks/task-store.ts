import type { NewTask, Task, TaskChanges, TaskFilter } from './task';

export class TaskNotFound extends Error {}

export class TaskStore {
  readonly #tasks = new Map<number, Task>();
  #lastId = 0;

  constructor(tasks: NewTask[]) {
    for (const task of tasks) this.add(task);
  }

  list({ status, priority, limit }: TaskFilter): Task[] {
    return [...this.#tasks.values()]
      .filter((task) => !status || task.done === (status === 'done'))
      .filter((task) => !priority || task.priority === priority)
      .slice(0, limit);
  }

  get(id: number): Task {
    const task = this.#tasks.get(id);
    if (!task) throw new TaskNotFound(`There is no task ${id}`);
    return task;
  }

  add(fields: NewTask): Task {
    const task = { id: ++this.#lastId, ...fields };
    this.#tasks.set(task.id, task);
    return task;
  }

  update(id: number, changes: TaskChanges): Task {
    return Object.assign(this.get(id), changes);
  }

  remove(id: number): void {
    this.#tasks.delete(this.get(id).id);
  }
}
