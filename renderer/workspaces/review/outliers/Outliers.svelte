<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type scoresView from '../../../../main/workbench/views/outlier-scores.view.ts';
  import type votesView from '../../../../main/workbench/views/outlier-votes.view.ts';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import type { Looks } from '../../../forms/looks.ts';
  import TaskFields from '../../../forms/TaskFields.svelte';
  import { AMPLITUDE_SCALE, colourScaleOf, unitOf } from '../../../pictures/waterfall/colours.ts';
  import type { Viewport } from '../../../plots/plot.ts';
  import { zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import { freeProduct, stemOf } from '../../../state/products.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { sourceOf, Z_SCORES } from '../flags/night.ts';
  import NightPlot from '../flags/NightPlot.svelte';
  import OccupancyPlot from '../flags/OccupancyPlot.svelte';
  import RunButton from '../flags/RunButton.svelte';
  import { addWhenDone, SavedForm } from '../flags/runs.svelte.ts';
  import { percent } from '../flags/shares.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const METHODS = { xrfi: 'xrfi', sumthreshold: 'SumThreshold' };
  const SEARCHED = { visibilities: 'Visibilities', gains: 'Gains', chi2: 'χ²' };
  const LABELS = {
    seedSigma: 'Seed (σ)',
    growSigma: 'Grow (σ)',
    sumSigma: 'One sample (σ)',
    sumRatio: 'Falls by',
    longestSum: 'Longest run',
    halfTimes: '± integrations',
    halfChannels: '± channels',
    sustainedTimes: 'Integrations',
    sustainedSigma: 'Threshold (σ)',
    pixelFraction: 'Of a pixel',
    channelFraction: 'Of a channel',
    integrationFraction: 'Of a time',
    broadcastLimit: 'Take at most',
    chanceSigma: 'Chance (σ)',
    holeNeighbours: 'Neighbours',
  };
  const looks: Looks = {
    ...Object.fromEntries(Object.entries(LABELS).map(([name, label]) => [name, { label }])),
    gains: { accepts: ({ summary }) => summary?.kind === 'gains' },
  };
  /** Up to this size, every baseline is searched again within a few seconds of a change. */
  const QUICK_BYTES = 100e6;

  const optionsOf = <Value extends string>(
    labels: Record<Value, string>,
  ): { value: Value; label: string }[] =>
    (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }));

  const form = new SavedForm('flag', settings);
  const fields = $derived({ form, looks, explains: settings.value.explains });
  const zoom = zoomIn<Zoom>(settings, {}, () => dataset.id);
  let viewport = $state.raw<Viewport>();

  const { method, searched, parameters } = $derived(settings.value);
  const isXrfi = $derived(method === 'xrfi');
  const isData = $derived(searched === 'visibilities');
  const gains = $derived(isData ? undefined : (parameters.gains as string[] | undefined));
  const previewsAll = $derived(
    settings.value.previewsAll ?? (!isData || dataset.sizeBytes < QUICK_BYTES),
  );
  const asked = $derived(
    viewport && {
      ...sourceOf(dataset),
      settings: { ...parameters, method },
      searched,
      gains,
      viewport,
    },
  );

  const scores = new ViewResult<typeof scoresView>(
    'outlier-scores',
    () => focus.track && asked && { ...focus.track, ...asked },
  );
  const votes = new ViewResult<typeof votesView>('outlier-votes', () =>
    previewsAll && focus.track ? asked : undefined,
  );

  const found = $derived(scores.value);
  const fault = $derived(
    form.faults.length > 0 ? 'A parameter at the right is out of range.' : undefined,
  );
  const shared = $derived({
    focus,
    result: scores,
    message:
      fault ??
      (found?.searchedCount === 0
        ? `Every sample of ${found.name} is flagged, zero or NaN, so there is nothing to search.`
        : undefined),
  });
  const reason = $derived(`${METHODS[method]} on ${SEARCHED[searched].toLowerCase()}`);
</script>

<ReviewTab {focus} columns="1fr 1fr" rows="1fr 1fr">
  <NightPlot
    {...shared}
    title="Candidates"
    detail={found &&
      `${found.name}, ${percent(found.candidateCount / found.searchedCount || 0)} in pink`}
    tile={found?.amplitudes}
    colour={{
      ...colourScaleOf(
        'amplitude',
        found?.amplitudes,
        AMPLITUDE_SCALE,
        isData ? unitOf(focus.outline) : undefined,
      ),
      label: searched === 'chi2' ? 'χ²' : 'Amplitude',
    }}
    mask={found?.candidates}
    bind:zoom={zoom.value}
    onviewport={(shown) => (viewport = shown)}
  />
  <NightPlot
    {...shared}
    title="z-scores"
    detail={found &&
      found.name + (found.sustained.flags.some(Boolean) ? ', sustained in pink' : '')}
    mask={found?.sustained}
    tile={found?.zScores}
    colour={Z_SCORES}
    bind:zoom={zoom.value}
  />
  <NightPlot
    {focus}
    result={votes}
    title="Broadcast"
    detail={votes.value && `${percent(votes.value.broadcastFraction)} in pink, for all baselines`}
    message={fault ??
      (previewsAll
        ? undefined
        : 'Tick “Preview the whole array” to see what would be flagged on every baseline.')}
    tile={votes.value?.percent}
    colour={{ label: 'Candidates', unit: '%', range: [0, 25], map: 'cividis' }}
    mask={votes.value?.broadcast}
    bind:zoom={zoom.value}
  />
  <OccupancyPlot {focus} {dataset} />

  {#snippet inspector()}
    <Section title="Search">
      <Select {...settings.control('Method', 'method')} options={optionsOf(METHODS)} />
      <Select {...settings.control('In', 'searched')} options={optionsOf(SEARCHED)} />
      <TaskFields {...fields} names={isData ? [] : ['gains']} />
      <TaskFields
        {...fields}
        names={isXrfi ? ['seedSigma', 'growSigma'] : ['sumSigma', 'sumRatio', 'longestSum']}
      />
      <Checkbox {...settings.control('Explain each parameter', 'explains')} />
    </Section>
    <Section title="Median window">
      <TaskFields
        {...fields}
        names={['halfTimes', 'halfChannels', ...(isXrfi ? ['quantity'] : [])]}
      />
    </Section>
    <Section title="Broadcast above a share">
      <Checkbox
        {...settings.control('Preview the whole array', 'previewsAll')}
        value={previewsAll}
      />
      <TaskFields
        {...fields}
        names={[
          'pixelFraction',
          'channelFraction',
          'integrationFraction',
          'broadcastLimit',
          'chanceSigma',
          'holeNeighbours',
          'keep',
        ]}
      />
    </Section>
    <Section title="Sustained interference">
      <TaskFields {...fields} names={['sustainedTimes', 'sustainedSigma']} />
    </Section>
  {/snippet}
  {#snippet actions()}
    <RunButton
      label="Flag the whole night"
      icon={Play}
      {dataset}
      task="flag"
      parameters={{
        ...parameters,
        method,
        search: [searched],
        gains,
        newOnly: true,
        output: freeProduct(`${stemOf(dataset)}-${method}`, '.h5'),
      }}
      disabled={Boolean(fault) || !(isData || gains)}
      onstart={(run, source) => addWhenDone(source, reason, run)}
    />
  {/snippet}
</ReviewTab>
