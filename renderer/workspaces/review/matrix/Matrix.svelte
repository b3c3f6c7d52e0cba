<script lang="ts">
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { frequency } from '../../../notation/quantities.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import { WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import WaterfallPlot from '../../../pictures/waterfall/WaterfallPlot.svelte';
  import { savedZoom, zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import BaselineDetails from '../../../selectors/BaselineDetails.svelte';
  import CursorFields from '../../../selectors/CursorFields.svelte';
  import { layersOf } from '../../../state/flag-layers.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import ScaleFields from '../ScaleFields.svelte';
  import type { TabProps } from '../tabs.ts';
  import MatrixPlot from './MatrixPlot.svelte';
  import { settings } from './settings.ts';
  import { STATISTICS } from './statistics.ts';

  const { focus, dataset }: TabProps = $props();

  const EXTENTS = [
    { value: true, label: 'All' },
    { value: false, label: "The cursor's" },
  ];

  const { statistic, everyTime, everyChannel, ignoreFlags } = $derived(settings.value);
  const flagging = $derived({ layers: layersOf(dataset), ignoreFlags });
  const timeJd = $derived(everyTime ? undefined : focus.timeJd);
  const hertz = $derived(everyChannel ? undefined : focus.frequency);
  const sweep = $derived(
    focus.track && { paths: focus.track.paths, ...flagging, timeJd, frequency: hertz },
  );
  const caption = $derived(
    [
      focus.polarization,
      timeJd && `${formatUtc(timeJd).slice(11)} UTC`,
      hertz && frequency.format(hertz, 6),
    ]
      .filter(Boolean)
      .join(', '),
  );
  const zoom = zoomIn<Zoom>(settings, {}, () => dataset.id);

  // svelte-ignore state_referenced_locally (a tab keeps its focus)
  const scene = new WaterfallScene(focus, () => flagging);
  const waterfallZoom = savedZoom<Zoom>('review-linked-zoom', {}, () => dataset.id);
</script>

<ReviewTab {focus} columns="3fr 2fr" rows="1fr 1fr" lead="down">
  <MatrixPlot {focus} {sweep} {caption} bind:zoom={zoom.value} />
  <WaterfallPlot {scene} quantity="amplitude" bind:zoom={waterfallZoom.value} />
  <WaterfallPlot {scene} quantity="phase" follows bind:zoom={waterfallZoom.value} />

  {#snippet inspector()}
    <Section title="Show">
      <Select {...settings.control('Each cell', 'statistic')} options={STATISTICS} />
      <Select {...settings.control('Times', 'everyTime')} options={EXTENTS} />
      <Select {...settings.control('Channels', 'everyChannel')} options={EXTENTS} />
      <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
    </Section>
    {#if !everyTime || !everyChannel}<Section title="Cursor"><CursorFields {focus} /></Section>{/if}
    <BaselineDetails {focus} />
    {#if statistic === 'amplitude'}<Section title="Amplitude">
        <ScaleFields {settings} />
      </Section>{/if}
  {/snippet}
</ReviewTab>
