<!-- @component A pipeline that cannot run: why, and its text around the line at fault. -->
<script lang="ts">
  import type { PipelineFault } from '../../../main/workbench/views/pipeline-state.view.ts';
  import Callout from '../../controls/Callout.svelte';
  import Panel from '../../controls/Panel.svelte';

  const { fault }: { fault: PipelineFault } = $props();

  const line = $derived(fault.line);
  const reveal = (row: Element): void => row.scrollIntoView({ block: 'center' });
</script>

<Panel title="Fault" detail="Mend the file in your editor. It is read again when you save it.">
  <div class="sheet">
    <Callout tone="danger" text={fault.message} />
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
    <ol tabindex="0">
      {#each fault.lines as text, index (index)}
        <li aria-current={index + 1 === line} {@attach index + 1 === line && reveal}>{text}</li>
      {/each}
    </ol>
  </div>
</Panel>

<style>
  .sheet {
    display: grid;
    grid-template-rows: auto minmax(0, 1fr);
    gap: 8px;
    height: 100%;
    padding: 0 12px 12px;
  }

  ol {
    margin: 0;
    padding: 0 0 0 48px;
    overflow: auto;
    font: 12px/1.6 var(--mono);
    font-variant-ligatures: none;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  li::marker {
    content: counter(list-item) '  ';
    color: var(--muted);
  }

  [aria-current='true'] {
    background: var(--danger-wash);
    box-shadow: -3px 0 var(--danger);
  }
</style>
