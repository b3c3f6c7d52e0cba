<script lang="ts">
  import Segmented from '../../controls/Segmented.svelte';
  import BeamViewer from './beam/BeamViewer.svelte';
  import Sources from './Sources.svelte';
  import { skyTab } from './tab.ts';

  const TABS = [
    { value: 'sources', label: 'Sources' },
    { value: 'beam', label: 'Beam viewer' },
  ];
</script>

{#snippet tabs()}
  <Segmented
    label="Show"
    value={skyTab.value.name}
    options={TABS}
    onchange={(name) => skyTab.set({ name })}
  />
{/snippet}

{#if skyTab.value.name === 'beam'}<BeamViewer {tabs} />{:else}<Sources {tabs} />{/if}
