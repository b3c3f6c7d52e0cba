<script lang="ts">
  import { optionsOf } from '../../controls/options.ts';
  import Select from '../../controls/Select.svelte';
  import { plans, view } from './plans.svelte.ts';

  const { label, compact, hint }: { label: string; compact?: boolean; hint?: string } = $props();
</script>

<Select
  {label}
  {compact}
  {hint}
  value={plans.target?.name ?? ''}
  options={optionsOf(plans.current.targets.map(({ name }) => name))}
  onchange={(target) => view.set({ target })}
/>
