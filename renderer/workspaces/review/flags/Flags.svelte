<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { FlagLayer } from '../../../../main/science/flagging/layers.ts';
  import Checkbox from '../../../controls/Checkbox.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import ArrayLayout from '../../../pictures/array/ArrayLayout.svelte';
  import type { Tint } from '../../../pictures/array/tint.ts';
  import { WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import WaterfallPlot from '../../../pictures/waterfall/WaterfallPlot.svelte';
  import { zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import { offerCommands } from '../../../shell/commands.svelte.ts';
  import {
    addLayers,
    isEnabled,
    layersOf,
    removeLayer,
  } from '../../../state/flag-layers.svelte.ts';
  import { freeProduct, stemOf } from '../../../state/products.ts';
  import { project } from '../../../state/project.svelte.ts';
  import ReviewTab from '../ReviewTab.svelte';
  import type { TabProps } from '../tabs.ts';
  import { antennaLayer, antennasIn, boxLayer, EXTENTS, SCOPES } from './drawing.ts';
  import KnownFlags from './KnownFlags.svelte';
  import LayerTable from './LayerTable.svelte';
  import OccupancyPlot from './OccupancyPlot.svelte';
  import RunButton from './RunButton.svelte';
  import { settings } from './settings.ts';

  const { focus, dataset }: TabProps = $props();

  const FORMATS = [
    { value: '.h5', label: 'Flags, UVFlag' },
    { value: '.mwaf', label: 'Flags, mwaf' },
    { value: '.uvh5', label: 'Flagged copy, UVH5' },
    { value: '.uvfits', label: 'Flagged copy, UVFITS' },
    { value: '.uv', label: 'Flagged copy, MIRIAD' },
  ];
  const FLAGGED_ANTENNA = '#e6399b';

  const layers = $derived(layersOf(dataset));
  let picked = $state.raw<FlagLayer>();
  const chosen = $derived(layers.find((layer) => layer === picked));
  const zoom = zoomIn<Zoom>(settings, {}, () => dataset.id);

  // svelte-ignore state_referenced_locally (a tab keeps its focus)
  const scene = new WaterfallScene(focus, () => ({
    layers,
    highlight: chosen && [{ ...chosen, enabled: true }],
    ignoreFlags: settings.value.ignoreFlags,
    quantities: ['amplitude'],
  }));

  function flagBox(box: Required<Zoom>): void {
    const layer = boxLayer(focus, box, settings.value);
    if (layer) addLayers(dataset, (picked = layer));
  }

  const flagging = (number: number): FlagLayer[] =>
    layers.filter(
      (layer) => isEnabled(layer) && antennasIn(layer).some(({ antenna }) => antenna === number),
    );

  /** A second click takes back the first, but leaves a list of several antennas alone. */
  function toggleAntenna(antenna: number): void {
    const fresh = antennaLayer([{ antenna }]);
    const own = flagging(antenna).find(
      ({ rules }) => JSON.stringify(rules) === JSON.stringify(fresh.rules),
    );
    if (own) removeLayer(dataset, own);
    else addLayers(dataset, fresh);
  }

  const tint: Tint = {
    caption: 'click one to flag it',
    colourOf: (antenna) => (flagging(antenna).length > 0 ? FLAGGED_ANTENNA : undefined),
    describe: (antenna) =>
      flagging(antenna)
        .map(({ reason }) => `flagged by “${reason}”`)
        .join(' · ') || 'click to flag it',
    key: () =>
      layers.some((layer) => isEnabled(layer) && antennasIn(layer).length > 0)
        ? [['flagged', FLAGGED_ANTENNA]]
        : [],
  };

  const output = $derived.by(() => {
    const { format } = settings.value;
    // An mwaf set's files are numbered after their stem, so the stem itself is never seen to be taken.
    const suffix =
      format === '.mwaf'
        ? `-flags-${project.runs.length + 1}`
        : format === '.h5'
          ? '-flags'
          : '-flagged';
    return freeProduct(stemOf(dataset) + suffix, format);
  });

  offerCommands(() => [
    { title: 'Flag what is in view', run: () => scene.viewport && flagBox(scene.viewport) },
  ]);
</script>

<ReviewTab {focus} columns="3fr 2fr" rows="3fr 2fr">
  <WaterfallPlot
    {scene}
    quantity="amplitude"
    caption={scene.caption && `${scene.caption}, drag to flag, Shift to pan`}
    onbox={flagBox}
    bind:zoom={zoom.value}
  />
  <ArrayLayout
    {focus}
    title="Antennas"
    cameraKey="flags-camera"
    showsNumbers
    showsIdle={false}
    {tint}
    onpick={toggleAntenna}
  />
  <LayerTable {dataset} bind:chosen={() => chosen, (layer) => (picked = layer)} />
  <OccupancyPlot {focus} {dataset} />

  {#snippet inspector()}
    <Section title="Drawing a box">
      <Select {...settings.control('Flags', 'extent')} options={EXTENTS} />
      <Select {...settings.control('On', 'scope')} options={SCOPES} />
      <Checkbox {...settings.control('In every polarization', 'everyPolarization')} />
      <Checkbox {...settings.control('Show flagged values', 'ignoreFlags')} />
    </Section>
    <KnownFlags {focus} {dataset} />
  {/snippet}
  {#snippet actions()}
    <Select {...settings.control('Export as', 'format')} options={FORMATS} />
    <Checkbox {...settings.control('With the files’ own flags', 'exportsOwnFlags')} />
    <RunButton
      label="Export"
      icon={Download}
      {dataset}
      task="apply-flags"
      parameters={{ output, inputFlags: settings.value.exportsOwnFlags ? undefined : 'discard' }}
    />
  {/snippet}
</ReviewTab>
