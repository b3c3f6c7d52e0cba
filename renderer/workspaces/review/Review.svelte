<script lang="ts">
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import Facts from '../../controls/Facts.svelte';
  import Field from '../../controls/Field.svelte';
  import { optionsOf } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Segmented from '../../controls/Segmented.svelte';
  import Select from '../../controls/Select.svelte';
  import { decimal, type Notation, optional } from '../../notation/numbers.ts';
  import { WaterfallScene } from '../../pictures/waterfall/scene.svelte.ts';
  import WaterfallPlot, { AMPLITUDE_SCALE } from '../../pictures/waterfall/WaterfallPlot.svelte';
  import { SEQUENTIAL_MAPS } from '../../plots/colour-maps.ts';
  import { savedZoom } from '../../plots/saved-zoom.ts';
  import type { Zoom } from '../../plots/scales.ts';
  import { baselineFacts } from '../../selectors/baseline-facts.ts';
  import BaselineSelector from '../../selectors/BaselineSelector.svelte';
  import CursorFields from '../../selectors/CursorFields.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import { summaryFacts } from '../../selectors/summary-facts.ts';
  import EmptyState from '../../shell/EmptyState.svelte';
  import { relink } from '../../shell/project-actions.ts';
  import Workspace from '../../shell/Workspace.svelte';
  import { datasetSubject, Focus } from '../../state/focus.svelte.ts';
  import { Saved } from '../../state/saved.svelte.ts';
  import { selectedDataset, selection } from '../../state/selection.svelte.ts';
  import CutPlot, { CUT_QUANTITIES } from './CutPlot.svelte';

  const settings = new Saved('review', {
    ...AMPLITUDE_SCALE,
    ignoreFlags: false,
    cuts: CUT_QUANTITIES[0].value,
  });
  const dataset = $derived(selectedDataset());
  const isReadable = $derived(dataset !== undefined && dataset.state !== 'missing');
  const focus = new Focus(() => (isReadable ? datasetSubject() : undefined));
  const scene = new WaterfallScene(focus, () => settings.value.ignoreFlags);
  const zoom = savedZoom<Zoom>('review-zoom', {}, () => dataset?.id);

  const SCALES = [
    { value: true, label: 'Logarithmic' },
    { value: false, label: 'Linear' },
  ];

  function limit(isAllowed: (value: number) => boolean, expected: string): Notation<number | null> {
    return optional({
      ...decimal,
      parse(text) {
        const value = decimal.parse(text);
        if (isAllowed(value)) return value;
        throw new Error(`Expected ${expected}, or nothing to follow the data.`);
      },
    });
  }

  const lowest = limit(
    (value) => value >= 0 && value < (settings.value.highest ?? Infinity),
    'an amplitude from zero up to the highest',
  );
  const highest = limit((value) => value > (settings.value.lowest ?? 0), 'more than the lowest');
</script>

{#snippet inspector()}
  <Section title="Cursor">
    <CursorFields {focus} />
    <Select {...settings.control('Cuts show', 'cuts')} options={CUT_QUANTITIES} />
  </Section>
  <Section title="Amplitude">
    <Select {...settings.control('Scale', 'log')} options={SCALES} />
    <Select {...settings.control('Colours', 'map')} options={optionsOf(SEQUENTIAL_MAPS)} />
    <Field {...settings.control('Highest', 'highest')} notation={highest} placeholder="automatic" />
    <Field {...settings.control('Lowest', 'lowest')} notation={lowest} placeholder="automatic" />
    <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
  </Section>
  <Section title="Selected baseline"><Facts facts={baselineFacts(focus)} /></Section>
  <Section title="Dataset"><Facts facts={summaryFacts(dataset?.summary)} /></Section>
{/snippet}

<Workspace
  columns="8fr 5fr"
  rows="1fr 1fr"
  lead="single"
  inspector={isReadable ? inspector : undefined}
>
  {#snippet toolbar()}
    {#if dataset}<SubjectSelector />{/if}
    {#if focus.outline && focus.polarization}
      <Segmented
        label="Polarization"
        value={focus.polarization}
        options={optionsOf(focus.outline.polarizations)}
        onchange={(polarization) => selection.set({ polarization })}
      />
    {/if}
    <BaselineSelector {focus} />
  {/snippet}

  {#if !dataset}
    <EmptyState
      title="Review needs visibilities"
      text="Drop a data file anywhere on this window to see the waterfall of any of its baselines."
    />
  {:else if !isReadable}
    <EmptyState title="{dataset.name} is missing" text="It was last at {dataset.paths[0]}.">
      <Button label="Find it…" look="primary" onclick={() => relink(dataset)} />
    </EmptyState>
  {:else}
    <WaterfallPlot {scene} quantity="amplitude" scale={settings.value} bind:zoom={zoom.value} />
    <CutPlot {scene} along="frequency" {...settings.value} bind:shared={zoom.value} />
    <WaterfallPlot {scene} quantity="phase" follows bind:zoom={zoom.value} />
    <CutPlot {scene} along="time" {...settings.value} bind:shared={zoom.value} />
  {/if}
</Workspace>
