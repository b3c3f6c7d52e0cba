<script lang="ts">
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import { optional } from '../../../notation/numbers.ts';
  import { duration, flux, frequency } from '../../../notation/quantities.ts';
  import { between } from '../notations.ts';
  import { plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';

  const { scene }: { scene: PlanScene } = $props();

  const tuning = $derived(scene.tracks.value?.tuning);
  const [hertz, seconds] = [frequency, duration].map(optional);
</script>

<Section title="Receiver">
  <Field
    label="Frequency"
    value={plans.current.frequency ?? null}
    notation={hertz}
    placeholder={tuning && frequency.format(tuning.frequency, 6)}
    fault={scene.faultOf('frequency')}
    onchange={(given) =>
      plans.edit('the frequency', { frequency: given ?? undefined, band: undefined })}
  />
  <Field
    {...plans.control('Bandwidth', 'bandwidth')}
    notation={hertz}
    placeholder={tuning && frequency.format(tuning.bandwidth, 6)}
  />
  <Field
    {...plans.control('Channel', 'channelWidth')}
    notation={hertz}
    placeholder={tuning && frequency.format(tuning.channelWidth, 6)}
  />
  <Field
    {...plans.control('Integration', 'integrationSeconds')}
    notation={seconds}
    placeholder={tuning && duration.format(tuning.integrationSeconds)}
  />
  <Field
    {...plans.control('SEFD', 'sefd')}
    notation={optional(flux)}
    placeholder={tuning?.sefds ? flux.format(Math.min(...tuning.sefds), 3) : 'Not known'}
  />
  <Field
    {...plans.control('Sky brightness', 'skyTemperature')}
    notation={optional(between(0.001, 1e7, ' K'))}
    placeholder="Off the Galactic plane"
  />
</Section>
