<script lang="ts">
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import Button from '../../controls/Button.svelte';
  import Panel from '../../controls/Panel.svelte';
  import EmptyState from '../../shell/EmptyState.svelte';
  import {
    addFiles,
    addFolder,
    chooseProject,
    createProject,
  } from '../../shell/project-actions.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { inspected, inspectFile } from '../../state/inspected.svelte.ts';
  import { holdsVisibilities, project } from '../../state/project.svelte.ts';

  import { selectDataset, selectedDataset } from '../../state/selection.svelte.ts';
  import FileDetails from './FileDetails.svelte';
  import FileTable from './FileTable.svelte';
  import RecentProjects from './RecentProjects.svelte';
  import RunDetails from './RunDetails.svelte';
  import RunTable from './RunTable.svelte';

  const run = $derived(project.runs.find(({ id }) => id === inspected.value.runId));
  const file = $derived(
    run
      ? undefined
      : (project.file(inspected.value.fileId) ?? selectedDataset() ?? project.files.at(-1)),
  );
</script>

{#snippet inspector()}
  {#if run}<RunDetails {run} />{:else if file}<FileDetails {file} />{/if}
{/snippet}

<Workspace columns="2fr 1fr" rows="1fr 1fr" inspector={run || file ? inspector : undefined}>
  {#snippet toolbar()}
    <span class="muted truncated" title={project.folder}>{project.folder}</span>
    <Button label="New…" onclick={createProject} />
    <Button label="Open…" onclick={chooseProject} />
    <Button label="Add a folder…" onclick={addFolder} />
    <Button label="Add files…" icon={FilePlus} look="primary" onclick={addFiles} />
  {/snippet}

  <Panel title="Files">
    {#if project.files.length > 0}
      <FileTable
        chosen={file}
        onchoose={(chosen) => {
          inspectFile(chosen.id);
          if (holdsVisibilities(chosen)) selectDataset(chosen.id);
        }}
      />
    {:else}
      <EmptyState
        title="This project has no files yet"
        text="Drop files, or a night's folder, anywhere on this window. Your files are read, and never changed."
      />
    {/if}
  </Panel>
  <RunTable chosen={run} onchoose={({ id }) => inspected.set({ runId: id })} />
  <RecentProjects />
</Workspace>

<style>
  span {
    flex: 1;
  }
</style>
