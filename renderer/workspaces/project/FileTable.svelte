<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Badge from '../../controls/Badge.svelte';

  import { bytes } from '../../notation/quantities.ts';
  import { summaryLine } from '../../selectors/summary-facts.ts';
  import { goTo } from '../../shell/workspaces.ts';
  import { holdsVisibilities, project } from '../../state/project.svelte.ts';

  const { chosen, onchoose }: { chosen?: ProjectFile; onchoose: (file: ProjectFile) => void } =
    $props();
  const chosenId = $derived(chosen?.id);
  const reveal = (row: Element): void => row.scrollIntoView({ block: 'nearest' });
</script>

<table>
  <thead>
    <tr>
      <th>Name</th>
      <th>Holds</th>
      <th style:width="15%">Format</th>
      <th class="narrow number">Size</th>
    </tr>
  </thead>
  <tbody>
    {#each project.files.toReversed() as file (file.id)}
      <tr class={{ chosen: file.id === chosenId }} {@attach file.id === chosenId && reveal}>
        <td>
          <button
            class="truncated"
            title={file.name}
            onclick={() => onchoose(file)}
            ondblclick={() => holdsVisibilities(file) && goTo('review')}
          >
            {file.name}
          </button>
        </td>
        <td class="muted">
          {#if file.state !== 'ready'}
            <Badge text={file.state} tone={file.state === 'missing' ? 'danger' : 'warning'} />
          {:else if file.findings.some(({ severity }) => severity === 'error')}
            <Badge text="check" tone="warning" />
          {/if}
          {summaryLine(file.summary)}
        </td>
        <td class="muted">{file.summary?.format}</td>
        <td class="muted number">{bytes.format(file.sizeBytes, 3)}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  tr {
    scroll-margin-top: 28px;
  }

  .narrow {
    width: 84px;
  }
</style>
