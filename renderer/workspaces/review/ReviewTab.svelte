<!-- @component What every tab of Review has around its pictures. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Segmented from '../../controls/Segmented.svelte';
  import BaselineSelector from '../../selectors/BaselineSelector.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import TabStrip from './TabStrip.svelte';

  interface Props {
    focus: Focus;
    /** CSS grid tracks for the pictures. */
    columns?: string;
    rows?: string;
    /** How the first picture sits in the grid. */
    lead?: 'across' | 'down' | 'single';
    withBaseline?: boolean;
    withPolarization?: boolean;
    inspector?: Snippet;
    actions?: Snippet;
    children: Snippet;
  }

  const {
    focus,
    columns = '1fr',
    rows = '1fr',
    lead = 'single',
    withBaseline = true,
    withPolarization = true,
    inspector,
    actions,
    children,
  }: Props = $props();
</script>

<Workspace columns="minmax(0, 1fr)" rows="auto minmax(0, 1fr)" {inspector} {actions}>
  {#snippet toolbar()}
    <SubjectSelector />
    {#if withPolarization && focus.outline && focus.polarization}
      <Segmented
        label="Polarization"
        value={focus.polarization}
        options={optionsOf(focus.outline.polarizations)}
        onchange={(polarization) => selection.set({ polarization })}
      />
    {/if}
    {#if withBaseline}<BaselineSelector {focus} />{/if}
  {/snippet}
  <TabStrip {focus} />
  <div
    role="tabpanel"
    class={lead}
    style:grid-template-columns={columns}
    style:grid-template-rows={rows}
  >
    {@render children()}
  </div>
</Workspace>

<style>
  div {
    display: grid;
    gap: var(--gap);
  }

  .across > :global(:first-child) {
    grid-column: 1 / -1;
  }

  .down > :global(:first-child) {
    grid-row: 1 / -1;
  }
</style>
