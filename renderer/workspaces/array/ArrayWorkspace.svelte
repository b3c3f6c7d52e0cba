<script lang="ts">
  import { looks } from './design.svelte.ts';
  import Designer from './Designer.svelte';
  import Observed from './Observed.svelte';
</script>

{#if looks.value.isDesigning}<Designer />{:else}<Observed />{/if}
