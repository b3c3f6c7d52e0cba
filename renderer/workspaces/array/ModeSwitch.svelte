<script lang="ts">
  import Segmented from '../../controls/Segmented.svelte';
  import { looks } from './design.svelte.ts';

  const MODES = [
    { value: false, label: 'Inspect' },
    { value: true, label: 'Design' },
  ];
</script>

<Segmented
  label="Mode"
  options={MODES}
  value={looks.value.isDesigning}
  onchange={(isDesigning) => looks.set({ isDesigning })}
/>
