import type { GivenParameters, ProjectFile, Run } from '../../main/workbench/api/types.ts';
import type { Command } from '../shell/commands.svelte.ts';
import { selectedDataset } from '../state/selection.svelte.ts';
import { tasks } from '../state/tasks.svelte.ts';
import { operationsFor } from './derive/operations.ts';
import type { Looks } from './looks.ts';

/** Brings a few of a task's parameters forward, and folds the rest away. */
export interface Presentation {
  title: string;
  explanation: string;
  names: string[];
  looks: Looks;
  /** In place of showing the new file. */
  onmade?: (run: Run) => unknown;
}

export type OpenedForm =
  | { task: string; parameters: GivenParameters; presentation?: Presentation }
  | { fileId: number; operation?: string };

let opened = $state.raw<OpenedForm>();

export const openedForm = (): OpenedForm | undefined => opened;

export function closeForm(): void {
  opened = undefined;
}

export function openTask(
  task: string,
  parameters: GivenParameters = {},
  presentation?: Presentation,
): void {
  opened = { task, parameters, presentation };
}

export const canDerive = (file: ProjectFile): boolean => operationsFor(file).length > 0;

/** @param operation its title */
export function openDerivation(fileId: number, operation?: string): void {
  opened = { fileId, operation };
}

export function derivationCommands(): Command[] {
  const dataset = selectedDataset();
  if (!dataset) return [];
  return operationsFor(dataset).map(({ title }) => ({
    title: `Derive: ${title}…`,
    run: () => openDerivation(dataset.id, title),
  }));
}

export function taskCommands(): Command[] {
  return tasks().map(({ name, summary }) => ({
    title: `Run ${name}: ${summary}`,
    run: () => openTask(name),
  }));
}
