<script lang="ts">
  import type { Sweep } from '../../../../main/workbench/views/sweeps/sweep.ts';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import type { Option } from '../../../controls/options.ts';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import { baselineName } from '../../../state/baselines.ts';
  import { layersOf } from '../../../state/flag-layers.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import DensityPlot from './DensityPlot.svelte';
  import { allowsLog, MEASURE_OPTIONS } from './measures.ts';
  import { type Baselines, settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const { baselines, everyPolarization, ignoreFlags, logX, logY } = $derived(settings.value);
  const x = $derived({ measure: settings.value.x, log: logX && allowsLog(settings.value.x) });
  const y = $derived({ measure: settings.value.y, log: logY && allowsLog(settings.value.y) });
  const zoom = zoomIn<Zoom>(settings, {}, () => [dataset.id, x, y]);

  const baseline = $derived(focus.baseline ?? [0, 0]);
  const choices: (Option<Baselines> & Pick<Sweep, 'correlations' | 'antennas'>)[] = $derived([
    { value: 'cross', label: 'Cross-correlations', correlations: 'cross' },
    { value: 'auto', label: 'Autocorrelations', correlations: 'auto' },
    { value: 'all', label: 'All baselines' },
    {
      value: 'antenna',
      label: `With antenna ${baseline[0]}`,
      correlations: 'cross',
      antennas: [baseline[0]],
    },
    {
      value: 'selected',
      label: `Only ${baselineName([baseline[0], baseline[1]])}`,
      antennas: baseline,
    },
  ]);
  const { label, correlations, antennas } = $derived(
    choices.find(({ value }) => value === baselines) ?? choices[0],
  );
  const polarization = $derived(everyPolarization ? undefined : focus.polarization);
  const sweep = $derived(
    focus.track && {
      paths: focus.track.paths,
      layers: layersOf(dataset),
      correlations,
      antennas,
      polarization,
      ignoreFlags,
    },
  );
</script>

<ReviewTab {focus} withBaseline={antennas !== undefined} withPolarization={!everyPolarization}>
  <DensityPlot
    {focus}
    {sweep}
    {x}
    {y}
    caption="{label.toLowerCase()}, {polarization ?? 'every polarization'}"
    bind:zoom={zoom.value}
  />

  {#snippet inspector()}
    <Section title="Axes">
      <Select {...settings.control('Up', 'y')} options={MEASURE_OPTIONS} />
      {#if allowsLog(y.measure)}<Checkbox {...settings.control('Logarithmic up', 'logY')} />{/if}
      <Select {...settings.control('Across', 'x')} options={MEASURE_OPTIONS} />
      {#if allowsLog(x.measure)}<Checkbox
          {...settings.control('Logarithmic across', 'logX')}
        />{/if}
    </Section>
    <Section title="Samples">
      <Select {...settings.control('Baselines', 'baselines')} options={choices} />
      <Checkbox {...settings.control('Every polarization', 'everyPolarization')} />
      <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
    </Section>
  {/snippet}
</ReviewTab>
