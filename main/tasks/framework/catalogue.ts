import { UsageError } from '../../science/errors.ts';
import { moduleFolder } from './modules.ts';
import type { Task } from './task.ts';

const tasks = moduleFolder<Task>('tasks', 'task');

export const taskNames = (): string[] => tasks.names();

export function findTask(name: string): Promise<Task | undefined> {
  return tasks.load(name.replaceAll(' ', '-'));
}

export async function loadTask(name: string): Promise<Task> {
  const task = await findTask(name);
  if (task) return task;
  throw new UsageError(`There is no task "${name}". The tasks are ${tasks.names().join(', ')}.`);
}

export function allTasks(): Promise<Task[]> {
  return Promise.all(tasks.names().map(loadTask));
}
