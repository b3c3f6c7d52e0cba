<script lang="ts">
  import type { Weighting } from '../../../../main/science/planning/plan.ts';
  import Field from '../../../controls/Field.svelte';
  import type { Option } from '../../../controls/options.ts';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { optional, wholeNumber } from '../../../notation/numbers.ts';
  import { flux } from '../../../notation/quantities.ts';
  import { between } from '../notations.ts';
  import { plans, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import More from './More.svelte';
  import PathSelect from './PathSelect.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const WEIGHTINGS: Option<Weighting>[] = [
    { value: 'natural', label: 'Natural' },
    { value: 'briggs', label: 'Briggs' },
    { value: 'uniform', label: 'Uniform' },
  ];
  const SKIES = [
    { value: '', label: '1 Jy at the target' },
    { value: 'bright', label: 'Bright sources' },
  ];
  const count = wholeNumber(1, 100_000);
</script>

<Section title="Image">
  <Select
    label="Weighting"
    value={plans.current.weighting}
    options={WEIGHTINGS}
    onchange={(weighting) => plans.edit('the weighting', { weighting })}
  />
  {#if plans.current.weighting === 'briggs'}
    <Field
      label="Robust"
      value={plans.current.robust}
      notation={between(-2, 2)}
      onchange={(robust) => plans.edit('robust', { robust })}
    />
  {/if}
  <Field
    {...plans.control('Wanted noise', 'wantedNoiseJy')}
    notation={optional(flux)}
    placeholder="Such as 5 µJy"
    hint={scene.tracks.value && !scene.tracks.value.tuning.sefds ? 'It needs an SEFD.' : undefined}
  />
  <PathSelect
    label="Sky"
    wanted="a sky model"
    kinds={['sky']}
    presets={SKIES}
    value={plans.current.sky ?? ''}
    onchange={(sky) => plans.edit('the sky', { sky: sky || undefined })}
  />
  <More summary="The size of a simulation">
    <Field {...view.control('Most times', 'simulationTimes')} notation={count} />
    <Field {...view.control('Most channels', 'simulationChannels')} notation={count} />
  </More>
</Section>
