<!-- @component What is done to the ideal visibilities, as the task `corrupt` describes it. -->
<script lang="ts">
  import Checkbox from '../../controls/Checkbox.svelte';
  import Section from '../../controls/Section.svelte';
  import type { Looks } from '../../forms/looks.ts';
  import { TaskForm } from '../../forms/task-form.svelte.ts';
  import TaskFields from '../../forms/TaskFields.svelte';
  import { duration, frequency } from '../../notation/quantities.ts';
  import { setUpSettings as settings } from '../../state/set-up.svelte.ts';

  const GROUPS: Record<string, Looks> = {
    Noise: {
      sefd: { label: 'SEFD (Jy)' },
      systemTemperature: { label: 'Tsys (K)' },
      effectiveArea: { label: 'Area (m²)' },
      noiseFromAutos: { label: 'From the autos' },
    },
    Gains: {
      gainSpread: { label: 'Amplitude rms' },
      phaseSpreadDeg: { label: 'Phase (±°)' },
      delayRmsNs: { label: 'Delay rms (ns)' },
      bandpassRipple: { label: 'Ripple rms' },
      bandpassScale: { label: 'Ripple scale', notation: frequency },
      driftAmplitude: { label: 'Drift rms' },
      driftPhaseDeg: { label: 'Drift (°)' },
      driftSeconds: { label: 'Drift time', notation: duration },
      rotatedFeeds: { label: 'Turned feeds', placeholder: 'such as 3,12x' },
    },
    'Leakage and echoes': {
      leakage: { label: 'Leakage rms' },
      reflection: {},
      reflectionDelayNs: { label: 'Its delay (ns)' },
      crosstalk: { label: 'Cross-talk (Jy)' },
    },
    Interference: {
      narrowbandCount: { label: 'Transmitters' },
      televisionCount: { label: 'TV stations' },
      broadbandFraction: { label: 'Burst share' },
      interferenceAmplitude: { label: 'Strength (Jy)' },
    },
  };

  const corruptions = $derived(settings.value.corruptions);

  function keep(name: string, value: unknown): void {
    const entries = Object.entries({ ...corruptions, [name]: value });
    const kept = Object.fromEntries(entries.filter(([, each]) => each !== undefined));
    settings.edit('corruptions', { corruptions: kept as typeof corruptions });
  }

  const form = new TaskForm(
    () => 'corrupt',
    () => corruptions,
    keep,
  );
</script>

<Section title="Corruptions">
  {#each Object.entries(GROUPS) as [title, looks] (title)}
    {@const count = Object.keys(looks).filter((name) => name in corruptions).length}
    <details>
      <summary>{title} <span class="muted">{count > 0 ? `${count} set` : 'none'}</span></summary>
      <div><TaskFields {form} names={Object.keys(looks)} {looks} /></div>
    </details>
  {/each}
  {#if Object.keys(corruptions).length > 0}
    <TaskFields {form} names={['seed']} />
    <Checkbox {...settings.control('Save the true gains', 'savesGains')} />
  {/if}
</Section>

<style>
  summary {
    font-size: 12px;
    cursor: pointer;
  }

  span {
    float: right;
  }

  div {
    display: grid;
    gap: 6px;
    padding: 6px 0;
  }
</style>
