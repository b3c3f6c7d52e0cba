<script lang="ts">
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Facts from '../../../controls/Facts.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { frequency, span } from '../../../notation/quantities.ts';
  import { QUANTITY_OPTIONS } from '../../../pictures/waterfall/colours.ts';
  import { WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import { CLOCKS } from '../../../pictures/waterfall/time-axis.ts';
  import WaterfallPlot from '../../../pictures/waterfall/WaterfallPlot.svelte';
  import { zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import BaselineDetails from '../../../selectors/BaselineDetails.svelte';
  import CursorFields from '../../../selectors/CursorFields.svelte';
  import { summaryFacts } from '../../../selectors/summary-facts.ts';
  import { layersOf } from '../../../state/flag-layers.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import ScaleFields from '../ScaleFields.svelte';
  import type { TabProps } from '../tabs.ts';
  import CutPlot from './CutPlot.svelte';
  import { CUT_QUANTITIES } from './cuts.ts';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const ACROSS = [
    { value: false, label: 'Frequency' },
    { value: true, label: 'Delay' },
  ];

  const { upper, lower, isDelay } = $derived(settings.value);
  const kept = zoomIn<typeof settings.value.zoom>(settings, {}, () => dataset.id);
  const band = $derived(kept.value.x);
  const zoom = {
    get value(): Zoom {
      return { x: isDelay ? kept.value.delay : band, y: kept.value.y };
    },
    set value({ x, y }: Zoom) {
      kept.value = { ...kept.value, [isDelay ? 'delay' : 'x']: x, y };
    },
  };

  // svelte-ignore state_referenced_locally (a tab keeps its focus)
  const scene = new WaterfallScene(focus, () => ({
    ...settings.value,
    layers: layersOf(dataset),
    quantities: [upper, lower],
    cuts: ['frequency', 'time'],
    cutsCounts: settings.value.cuts === 'count',
    delay: isDelay ? { band } : undefined,
  }));
  const caption = $derived(
    isDelay && band
      ? `${scene.caption}, ${span(band, (hertz) => frequency.format(hertz, 4))}`
      : undefined,
  );
  const plot = $derived({ scene, caption, scale: settings.value });
</script>

<ReviewTab {focus} columns="8fr 5fr" rows="1fr 1fr">
  <WaterfallPlot {...plot} quantity={upper} bind:zoom={zoom.value} />
  <CutPlot {...settings.value} {scene} along="frequency" bind:shared={zoom.value} />
  <WaterfallPlot {...plot} quantity={lower} follows bind:zoom={zoom.value} />
  <CutPlot {...settings.value} {scene} along="time" bind:shared={zoom.value} />

  {#snippet inspector()}
    <Section title="Show">
      <Select {...settings.control('Upper', 'upper')} options={QUANTITY_OPTIONS} />
      <Select {...settings.control('Lower', 'lower')} options={QUANTITY_OPTIONS} />
      <Select {...settings.control('Across', 'isDelay')} options={ACROSS} />
      <Select {...settings.control('Down', 'clock')} options={CLOCKS} />
      {#if focus.outline && focus.outline.timeStretches.length > 1}
        <Checkbox {...settings.control('Close the gaps in time', 'closesGaps')} />
      {/if}
      <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
    </Section>
    <Section title="Cursor">
      <CursorFields {focus} />
      <Select {...settings.control('Cuts show', 'cuts')} options={CUT_QUANTITIES} />
    </Section>
    <BaselineDetails {focus} />
    <Section title="Amplitude"><ScaleFields {settings} /></Section>
    <Section title="Dataset"><Facts facts={summaryFacts(dataset.summary)} /></Section>
  {/snippet}
</ReviewTab>
