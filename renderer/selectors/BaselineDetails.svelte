<!-- @component The inspector's section on the selected baseline, and the order of stepping. -->
<script lang="ts">
  import Facts from '../controls/Facts.svelte';
  import Section from '../controls/Section.svelte';
  import Select from '../controls/Select.svelte';
  import type { Focus } from '../state/focus.svelte.ts';
  import { baselineFacts } from './baseline-facts.ts';
  import { ORDERS, Stepper, stepping } from './stepping.svelte.ts';

  const { focus }: { focus: Focus } = $props();

  const stepper = new Stepper(() => focus);
</script>

<Section title="Selected baseline">
  <Select {...stepping.control('Step by', 'order')} options={ORDERS} />
  <Facts facts={[['Place', focus.outline && stepper.place], ...baselineFacts(focus)]} />
</Section>
