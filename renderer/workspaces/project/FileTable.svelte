<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import Badge from '../../controls/Badge.svelte';

  import { bytes } from '../../notation/quantities.ts';
  import { summaryLine } from '../../selectors/summary-facts.ts';
  import { goTo } from '../../shell/workspaces.ts';
  import { call } from '../../state/api.ts';
  import { lastName } from '../../state/products.ts';
  import { holdsVisibilities, project } from '../../state/project.svelte.ts';
  import { following } from './following.svelte.ts';

  const { chosen, onchoose }: { chosen?: ProjectFile; onchoose: (file: ProjectFile) => void } =
    $props();
  const chosenId = $derived(chosen?.id);
  const stale = following(
    () => project.folder,
    () => call('GET /api/stale'),
  );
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
      {@const culprit = stale.value?.[file.id]}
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
          {:else if culprit}
            <span class="stale" title="{lastName(culprit)} has changed since it was made">
              <Badge text="stale" tone="warning" />
            </span>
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

  /* Above the button that covers the row, so that its tip shows. */
  .stale {
    position: relative;
  }

  .narrow {
    width: 84px;
  }
</style>
