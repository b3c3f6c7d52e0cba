<script lang="ts">
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Facts from '../../../controls/Facts.svelte';
  import { optionsOf } from '../../../controls/options.ts';
  import Panel from '../../../controls/Panel.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { withMinus } from '../../../notation/numbers.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import { WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import WaterfallPlot from '../../../pictures/waterfall/WaterfallPlot.svelte';
  import { savedZoom, zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import CursorFields from '../../../selectors/CursorFields.svelte';
  import { antennaOf } from '../../../state/baselines.ts';
  import { layersOf } from '../../../state/flag-layers.svelte.ts';
  import { selection } from '../../../state/selection.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import AutoGrid from './AutoGrid.svelte';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const TIMES = [
    { value: true, label: 'Mean of all' },
    { value: false, label: "The cursor's" },
  ];

  const { outline } = $derived(focus);
  const { everyTime, ignoreFlags, log } = $derived(settings.value);
  const numbers = $derived(
    Array.from(
      outline?.baselines.filter((number, at, all) => at % 2 === 0 && number === all[at + 1]) ?? [],
    ),
  );
  const antenna = $derived(
    focus.baseline?.find((number) => numbers.includes(number)) ?? numbers[0],
  );
  const flagging = $derived({ layers: layersOf(dataset), ignoreFlags });
  const timeJd = $derived(everyTime ? undefined : focus.timeJd);
  const sweep = $derived(focus.track && { paths: focus.track.paths, ...flagging, timeJd });
  const caption = $derived(
    `${focus.polarization}, ${timeJd ? `${formatUtc(timeJd).slice(11)} UTC` : 'mean over time'}`,
  );
  const zoom = zoomIn<Zoom>(settings, {}, () => dataset.id);
  const waterfallZoom = savedZoom<Zoom>('review-linked-zoom', {}, () => dataset.id);

  // svelte-ignore state_referenced_locally (a tab keeps its focus)
  const scene = new WaterfallScene(focus, () => ({
    ...flagging,
    baseline: [antenna, antenna],
    quantities: ['amplitude'],
  }));
</script>

<ReviewTab {focus} rows={numbers.length > 0 ? '2fr 1fr' : '1fr'} withBaseline={false}>
  {#if numbers.length > 0}
    <AutoGrid {scene} {sweep} {numbers} {antenna} {log} {caption} bind:zoom={zoom.value} />
    <WaterfallPlot {scene} quantity="amplitude" bind:zoom={waterfallZoom.value} />
  {:else}
    <Panel
      title="Autocorrelations"
      busy={focus.isBusy}
      message={focus.error ??
        (outline
          ? 'This dataset has no autocorrelations. The Matrix tab compares its antennas by their cross-correlations.'
          : 'Reading…')}
    >
      <span></span>
    </Panel>
  {/if}

  {#snippet inspector()}
    <Section title="Show">
      <Select {...settings.control('Times', 'everyTime')} options={TIMES} />
      <Checkbox {...settings.control('Logarithmic', 'log')} />
      <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
    </Section>
    {#if !everyTime}<Section title="Cursor"><CursorFields {focus} /></Section>{/if}
    {#if outline && numbers.length > 0}
      {@const { name, eastNorthUp } = antennaOf(outline, antenna) ?? {}}
      <Section title="Selected antenna">
        <Select
          label="Antenna"
          value={antenna}
          options={optionsOf(numbers)}
          onchange={(number) => selection.set({ baseline: [number, number] })}
        />
        <Facts
          facts={[
            ['Name', name],
            [
              'E, N, U',
              eastNorthUp &&
                `${eastNorthUp.map((part) => withMinus(part.toFixed(1))).join(', ')} m`,
            ],
          ]}
        />
      </Section>
    {/if}
  {/snippet}
</ReviewTab>
