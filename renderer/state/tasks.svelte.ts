import type { TaskDescription } from '../../main/workbench/api/types.ts';
import { call } from './api.ts';
import { attempt } from './notices.svelte.ts';

let described = $state.raw<TaskDescription[]>([]);

/** Every task and its fields; none until they have been loaded. */
export const tasks = (): TaskDescription[] => described;

export function loadTasks(): void {
  attempt(async () => (described = await call('GET /api/tasks')));
}
