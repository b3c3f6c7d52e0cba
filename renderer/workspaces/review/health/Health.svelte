<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import Flag from '@lucide/svelte/icons/flag';
  import type { AntennaFeed } from '../../../../main/science/flagging/rules.ts';
  import type healthView from '../../../../main/workbench/views/antenna-health.view.ts';
  import Button from '../../../controls/Button.svelte';
  import Callout from '../../../controls/Callout.svelte';
  import Panel from '../../../controls/Panel.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import TaskFields from '../../../forms/TaskFields.svelte';
  import { counted } from '../../../notation/numbers.ts';
  import ArrayLayout from '../../../pictures/array/ArrayLayout.svelte';
  import { partnersOf } from '../../../state/baselines.ts';
  import { addLayers } from '../../../state/flag-layers.svelte.ts';
  import { freeProduct, stemOf } from '../../../state/products.ts';
  import { selection } from '../../../state/selection.svelte.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { antennaLayer, antennaList } from '../flags/drawing.ts';
  import { sourceOf } from '../flags/night.ts';
  import RunButton from '../flags/RunButton.svelte';
  import { SavedForm } from '../flags/runs.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import { type Metric, METRICS, metricTint, statusTint } from './colours.ts';
  import FeedTable from './FeedTable.svelte';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const COLOURINGS = Object.entries({ status: 'Verdict', ...METRICS }).map(([value, label]) => ({
    value: value as Metric | 'status',
    label,
  }));
  const looks = {
    deadCorrelation: { label: 'Dead below' },
    outlierSigma: { label: 'Outlier (σ)' },
  };

  const form = new SavedForm('antenna-health', settings);
  const { colouredBy, parameters } = $derived(settings.value);
  const result = new ViewResult<typeof healthView>('antenna-health', () => ({
    ...sourceOf(dataset),
    settings: parameters,
  }));

  const health = $derived(result.value);
  const tint = $derived(
    health && (colouredBy === 'status' ? statusTint(health) : metricTint(health, colouredBy)),
  );
  const bad = $derived(
    (result.current?.antennas ?? [])
      .filter(({ status }) => status !== 'good' && status !== 'flagged')
      .map(({ antenna }): AntennaFeed => ({ antenna })),
  );
  const detail = $derived.by(() => {
    if (!health) return undefined;
    const good = health.antennas.filter(({ status }) => status === 'good');
    return `no fault found in ${good.length} of ${counted(health.antennas.length, 'antenna')}`;
  });

  /** Selects its autocorrelation, or else one of its baselines. */
  function choose(antenna: number): void {
    const partners = focus.outline ? partnersOf(focus.outline, antenna) : [];
    selection.set({ baseline: [antenna, partners.includes(antenna) ? antenna : partners[0]] });
  }
</script>

<ReviewTab {focus} rows="1fr 1fr" withPolarization={false}>
  <ArrayLayout
    {focus}
    title="Antennas"
    cameraKey="health-camera"
    showsNumbers
    showsIdle={false}
    {tint}
    onpick={choose}
  />
  <Panel
    title="Feeds"
    {detail}
    busy={result.isBusy}
    message={result.error ?? (health ? undefined : 'Reading the night…')}
  >
    {#if health}<FeedTable
        feeds={health.feeds}
        chosen={[...new Set(focus.baseline)]}
        onchoose={choose}
      />{/if}
  </Panel>

  {#snippet inspector()}
    <Section title="Show">
      <Select {...settings.control('Colour by', 'colouredBy')} options={COLOURINGS} />
    </Section>
    <Section title="Verdicts">
      <TaskFields {form} {looks} names={Object.keys(looks)} explains />
      {#each health?.limits ?? [] as text (text)}<Callout tone="warning" {text} />{/each}
    </Section>
  {/snippet}
  {#snippet actions()}
    <Button
      label={bad.length > 0
        ? `Flag ${counted(bad.length, 'bad antenna')}`
        : 'No bad antennas to flag'}
      icon={Flag}
      look="primary"
      disabled={bad.length === 0}
      onclick={() =>
        addLayers(dataset, antennaLayer(bad, `Unhealthy antennas: ${antennaList.format(bad)}`))}
    />
    <RunButton
      label="Export the night report"
      icon={FileText}
      look="plain"
      {dataset}
      task="report"
      parameters={{ ...parameters, output: freeProduct(`${stemOf(dataset)}-report`, '.html') }}
    />
  {/snippet}
</ReviewTab>
