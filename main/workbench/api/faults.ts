import { existsSync } from 'node:fs';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import { fieldsOf } from '../../tasks/framework/parameters.ts';
import type { Fault, RunRequest } from './types.ts';

function sentence(message: string): string {
  const cause = message.replace(/^Invalid \w+: /, '').replace(/\.$/, '');
  return `${cause.charAt(0).toUpperCase()}${cause.slice(1)}.`;
}

/** What would keep a run from starting, by parameter, for a form to show at its fields. */
export async function faultsOf(
  { task: name, parameters, overwrite }: RunRequest,
  resolve: (path: string) => string,
): Promise<Fault[]> {
  const task = await loadTask(name);
  const issues = task.parameters.safeParse(parameters).error?.issues ?? [];
  const faults = issues.map(({ path: [field], message }): Fault => {
    if (typeof field !== 'string') return { field: null, message };
    const isAbsent = parameters[field] === undefined && message.startsWith('Invalid');
    return { field, message: isAbsent ? 'This is needed.' : sentence(message) };
  });
  for (const { name: field, role } of fieldsOf(task)) {
    const path = parameters[field];
    if (role === 'output' && !overwrite && typeof path === 'string' && existsSync(resolve(path))) {
      faults.push({ field, message: 'A file has this name already. Choose another.' });
    }
  }
  return faults;
}
