<script lang="ts">
  import Layers from '@lucide/svelte/icons/layers';
  import type spectrumView from '../../../../main/workbench/views/noise-spectrum.view.ts';
  import type { FlagChoice } from '../../../../main/workbench/views/noise-spectrum.view.ts';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Field from '../../../controls/Field.svelte';
  import type { Option } from '../../../controls/options.ts';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { type Looks, withLabels } from '../../../forms/looks.ts';
  import TaskFields from '../../../forms/TaskFields.svelte';
  import { decimal, type Notation, optional, significant } from '../../../notation/numbers.ts';
  import { AMPLITUDE_SCALE, colourScaleOf, unitOf } from '../../../pictures/waterfall/colours.ts';
  import LinePlot from '../../../plots/LinePlot.svelte';
  import type { Viewport } from '../../../plots/plot.ts';
  import { zoomIn } from '../../../plots/saved-zoom.ts';
  import { type Range, rangeAround, type Zoom } from '../../../plots/scales.ts';
  import { wholeTicks } from '../../../plots/ticks.ts';
  import { freeProduct, stemOf } from '../../../state/products.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { sourceOf, Z_SCORES } from '../flags/night.ts';
  import NightPlot from '../flags/NightPlot.svelte';
  import RunButton from '../flags/RunButton.svelte';
  import { addWhenDone, SavedForm } from '../flags/runs.svelte.ts';
  import { percent } from '../flags/shares.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import EventTable from './EventTable.svelte';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const FLAG_CHOICES: Option<FlagChoice>[] = [
    { value: 'custom', label: 'The files’ and layers' },
    { value: 'original', label: 'The files’ own' },
    { value: 'ins', label: 'The match filter’s' },
    { value: 'none', label: 'None' },
  ];
  const looks: Looks = {
    shapes: { label: 'Dictionary', accepts: ({ paths }) => /\.ya?ml$/i.test(paths[0]) },
    shapeSigma: { label: 'Shape (σ)' },
    narrowSigma: { label: 'Narrow (σ)' },
    streakSigma: { label: 'Streak (σ)' },
    segmentTimes: { label: 'Segment' },
    fewestTimes: { label: 'Fewest left' },
    sustainedTimes: { label: 'Steady for' },
  };
  const amplitudeBand: Notation<Range> = {
    parse(text) {
      const ends = text
        .trim()
        .split(/\s*(?:to|,)\s*|\s+/)
        .map((end) => decimal.parse(end));
      if (ends.length === 2 && ends[0] >= 0 && ends[0] < ends[1]) return [ends[0], ends[1]];
      throw new Error('Expected two rising amplitudes, such as 100 to 1000.');
    },
    format: (ends) => ends.map((end) => Number(end.toPrecision(4))).join(' to '),
  };

  const form = new SavedForm('flag', settings);
  const fields = $derived({ form, looks, explains: settings.value.explains });
  const zoom = zoomIn<Zoom>(settings, {}, () => dataset.id);
  const datasetId = $derived(dataset.id);
  let viewport = $state.raw<Viewport>();
  let traced = $state.raw<{ datasetId: number; band: Range | null }>();

  const { flagChoice, parameters, showsMatches } = $derived(settings.value);
  const band = $derived(traced?.datasetId === datasetId ? traced.band : null);
  const result = new ViewResult<typeof spectrumView>('noise-spectrum', () => {
    const { track } = focus;
    if (!track || !viewport) return undefined;
    const { polarization } = track;
    return {
      ...sourceOf(dataset),
      polarization,
      flagChoice,
      settings: parameters,
      band: band ?? undefined,
      viewport,
    };
  });

  const found = $derived(result.value);
  const unit = $derived(unitOf(focus.outline));
  const fault = $derived(
    form.faults.length > 0
      ? 'A parameter at the right is out of range.'
      : result.error &&
          withLabels(result.error, form.task?.fields ?? [], looks).replace('“Method” xrfi', 'xrfi'),
  );
  const message = $derived(focus.error ?? fault ?? (found ? undefined : 'Reading the night…'));
  const plot = $derived({ focus, result, message });
  const {
    centres = [],
    counts = [],
    mixture = [],
  } = $derived<Partial<Record<string, ArrayLike<number>>>>(found?.histogram ?? {});
  const mostInBand = $derived(
    found?.inBand?.values.reduce((most, count) => (count > most ? count : most), 1) ?? 1,
  );
  const heeded = $derived({
    ...(flagChoice === 'custom' ? {} : { flags: undefined }),
    ...(flagChoice === 'none' || flagChoice === 'ins' ? { inputFlags: 'discard' } : {}),
  });

  /** A logarithmic axis has no place for an empty bin. */
  const drawable = (values: ArrayLike<number>): number[] =>
    Array.from(values, (value) => (value > 1e-3 ? value : NaN));
</script>

<ReviewTab {focus} columns="1fr 1fr" rows="6fr 5fr" withBaseline={false}>
  <NightPlot
    {...plot}
    title={found?.inBand ? 'Baselines in the band' : 'Noise spectrum'}
    detail={found?.inBand && band ? amplitudeBand.format(band) : focus.polarization}
    tile={found?.inBand ?? found?.amplitudes}
    colour={found?.inBand
      ? { label: 'Baselines', range: [0, mostInBand], map: 'viridis', ticks: wholeTicks }
      : {
          ...colourScaleOf('amplitude', found?.amplitudes, AMPLITUDE_SCALE, unit),
          label: 'Mean |ΔV|',
        }}
    bind:zoom={zoom.value}
    onviewport={(shown) => (viewport = shown)}
  />
  <NightPlot
    {...plot}
    title="z-scores"
    detail={found &&
      `${focus.polarization}, ${percent(found.matchedFraction)} matched${showsMatches ? ', in pink' : ''}`}
    tile={found?.zScores}
    colour={Z_SCORES}
    mask={showsMatches ? found?.matched : undefined}
    bind:zoom={zoom.value}
  />
  <LinePlot
    title="Amplitudes"
    detail="drag over a band to trace it back"
    x={{
      label: '|ΔV|',
      unit,
      log: true,
      range: centres.length > 0 ? rangeAround([centres], true) : [1, 10],
    }}
    y={{
      label: 'Differences',
      log: true,
      range: [0.5, Math.max(4, ...Array.from(counts)) ** 1.35],
    }}
    xs={centres}
    xColumn="|ΔV|"
    formatX={(amplitude) => `|ΔV| ${significant(amplitude)}`}
    series={[
      { name: 'measured', values: drawable(counts) },
      { name: 'Rayleigh mixture', values: drawable(mixture) },
    ]}
    busy={result.isBusy}
    {message}
    onbox={({ x }) => (traced = { datasetId, band: x })}
  />
  <EventTable
    events={found?.events ?? []}
    counts={found?.eventCounts ?? {}}
    busy={result.isBusy}
    {message}
  />

  {#snippet inspector()}
    <Section title="Spectrum">
      <Select {...settings.control('Flags heeded', 'flagChoice')} options={FLAG_CHOICES} />
      <TaskFields {...fields} names={['correlations']} />
      <Field
        label="Trace band"
        value={band}
        notation={optional(amplitudeBand)}
        placeholder="none"
        onchange={(chosen) => (traced = { datasetId, band: chosen })}
      />
      <Checkbox {...settings.control('Explain each parameter', 'explains')} />
    </Section>
    <Section title="Match filter">
      <TaskFields
        {...fields}
        names={[
          'shapes',
          'shapeSigma',
          'narrowSigma',
          'streakSigma',
          'streaks',
          'segmentTimes',
          'fewestTimes',
        ]}
      />
      <Checkbox {...settings.control('Tint the matches', 'showsMatches')} />
    </Section>
    <Section title="From differences to integrations">
      <TaskFields {...fields} names={['extend', 'sustainedTimes']} />
    </Section>
  {/snippet}
  {#snippet actions()}
    <RunButton
      label="Accept as a layer"
      icon={Layers}
      {dataset}
      task="flag"
      parameters={{
        ...parameters,
        ...heeded,
        method: 'ssins',
        newOnly: true,
        flagType: 'waterfall',
        output: freeProduct(`${stemOf(dataset)}-ssins`, '.h5'),
      }}
      disabled={Boolean(fault)}
      onstart={(run, source) => addWhenDone(source, 'SSINS match filter', run)}
    />
  {/snippet}
</ReviewTab>
