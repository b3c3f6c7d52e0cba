<script lang="ts">
  import type { Run } from '../../main/workbench/api/types.ts';
  import { goTo } from '../shell/workspaces.ts';
  import { inspectFile } from '../state/inspected.svelte.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { holdsVisibilities, project } from '../state/project.svelte.ts';
  import { selectDataset } from '../state/selection.svelte.ts';
  import DeriveDialog from './derive/DeriveDialog.svelte';
  import { closeForm, type OpenedForm } from './opening.svelte.ts';
  import TaskDialog from './TaskDialog.svelte';

  const { opened }: { opened: OpenedForm } = $props();

  function showOutput(run: Run): void {
    const made = project.files.find(({ runId }) => runId === run.id);
    const onmade = 'task' in opened ? opened.presentation?.onmade : undefined;
    closeForm();
    if (onmade) return attempt(() => onmade(run));
    if (!made) return;
    inspectFile(made.id);
    if (holdsVisibilities(made)) selectDataset(made.id);
    else goTo('project');
  }
</script>

{#if 'task' in opened}
  <TaskDialog {...opened} onclose={closeForm} onmade={showOutput} />
{:else}
  {@const file = project.file(opened.fileId)}
  {#if file}
    <DeriveDialog {file} first={opened.operation} onclose={closeForm} onmade={showOutput} />
  {/if}
{/if}
