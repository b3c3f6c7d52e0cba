<!-- @component Any task, as its schema describes it. -->
<script lang="ts">
  import type { GivenParameters, Run } from '../../main/workbench/api/types.ts';
  import Dialog from '../controls/Dialog.svelte';
  import { selectedDataset } from '../state/selection.svelte.ts';
  import { tasks } from '../state/tasks.svelte.ts';
  import { READING } from './derive/operations.ts';
  import type { Presentation } from './opening.svelte.ts';
  import { TaskForm } from './task-form.svelte.ts';
  import TaskSheet from './TaskSheet.svelte';

  interface Props {
    task: string;
    parameters: GivenParameters;
    presentation?: Presentation;
    onclose: () => void;
    onmade: (run: Run) => void;
  }

  const { task, parameters, presentation, onclose, onmade }: Props = $props();

  const described = $derived(tasks().find(({ name }) => name === task));
  const names = $derived(described?.fields.map(({ name }) => name) ?? []);
  /** A task that has the readers' options reads visibilities, so the selected ones are offered. */
  const reading = $derived(
    names.includes('mwaWith') ? [...new Set(Object.values(READING).flat())] : [],
  );
  const own = $derived(names.filter((name) => name !== 'output' && !reading.includes(name)));
  const leading = $derived(presentation?.names ?? own);
  const groups = $derived([
    { names: leading },
    { title: 'More', names: own.filter((name) => !leading.includes(name)) },
    { title: 'Reading', names: reading },
  ]);
  const form = new TaskForm(
    () => task,
    () =>
      reading.length > 0 && names.includes('inputs')
        ? { inputs: selectedDataset()?.paths, ...parameters }
        : parameters,
  );
</script>

<Dialog title={presentation?.title ?? `Run ${task}`} width={720} {onclose}>
  <TaskSheet
    {form}
    explanation={presentation?.explanation ?? described?.summary ?? ''}
    {groups}
    looks={presentation?.looks ?? {}}
    {onclose}
    {onmade}
  />
</Dialog>
