<script lang="ts">
  import Field from '../../../controls/Field.svelte';
  import { optionsOf } from '../../../controls/options.ts';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { wholeSeconds } from '../notations.ts';
  import { plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';

  const { scene }: { scene: PlanScene } = $props();

  type Length = 'calibratorSeconds' | 'calibratorEverySeconds' | 'minScanSeconds';

  const plan = $derived(plans.current);
</script>

{#snippet length(label: string, key: Length)}
  <Field {...plans.control(label, key)} value={plan[key]} notation={wholeSeconds} />
{/snippet}

<Section title="Schedule">
  <Select
    {...plans.control('Calibrator', 'calibrator')}
    options={[{ value: null, label: 'None' }, ...optionsOf(plan.targets.map(({ name }) => name))]}
    fault={scene.faultOf('calibrator')}
  />
  {@render length('Each visit', 'calibratorSeconds')}
  {@render length('At least every', 'calibratorEverySeconds')}
  {@render length('Shortest scan', 'minScanSeconds')}
</Section>
