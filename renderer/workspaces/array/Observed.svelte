<!-- @component The array of a dataset, or of the simulation's set-up. -->
<script lang="ts">
  import type stationsView from '../../../main/workbench/views/array-stations.view.ts';
  import AudioWaveform from '@lucide/svelte/icons/audio-waveform';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import type { Fact } from '../../controls/fact.ts';
  import Facts from '../../controls/Facts.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { declination, formatAngularSize, longitude } from '../../notation/angles.ts';
  import { length, span, wavelengthAt } from '../../notation/quantities.ts';
  import ArrayLayout from '../../pictures/array/ArrayLayout.svelte';
  import BaselineLengths from '../../pictures/array/BaselineLengths.svelte';
  import Globe from '../../pictures/array/Globe.svelte';
  import UvPlot from '../../pictures/array/UvPlot.svelte';
  import { baselineFacts } from '../../selectors/baseline-facts.ts';
  import BaselineSelector from '../../selectors/BaselineSelector.svelte';
  import CursorFields from '../../selectors/CursorFields.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { goTo } from '../../shell/workspaces.ts';
  import { baselineLengths, baselineVector } from '../../state/baselines.ts';
  import { datasetOrSetUp, Focus } from '../../state/focus.svelte.ts';
  import { Saved } from '../../state/saved.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { startFrom } from './design.svelte.ts';
  import ModeSwitch from './ModeSwitch.svelte';

  const settings = new Saved('array', { showsNumbers: true, showsIdle: true, inWavelengths: true });
  const focus = new Focus(datasetOrSetUp);

  const UV_UNITS = [
    { value: true, label: 'Wavelengths' },
    { value: false, label: 'Metres' },
  ];

  const lengths = $derived(focus.outline ? baselineLengths(focus.outline) : []);
  /** Over longer baselines than this, the ground is no longer flat. */
  const GLOBE_METRES = 500e3;

  const stations = new ViewResult<typeof stationsView>('array-stations', () => {
    if (!focus.outline || (lengths.at(-1) ?? 0) < GLOBE_METRES) return undefined;
    const { telescope, site, antennas } = focus.outline;
    return { name: telescope, site, antennas: antennas.filter(({ hasData }) => hasData) };
  });

  /** The first of two clicks on the globe. */
  let first = $state<number>();

  function pickStation(second: number | undefined): void {
    if (first !== undefined && second !== undefined) selection.set({ baseline: [first, second] });
    first = first === undefined ? second : undefined;
  }

  const facts = $derived.by((): Fact[] => {
    const { outline, frequency } = focus;
    if (!outline || !frequency) return [];
    const { antennas, site } = outline;
    const active = antennas.filter(({ hasData }) => hasData);
    const sizes = active.flatMap(({ diameter }) => diameter ?? []).sort((a, b) => a - b);
    const ends = (values: ArrayLike<number>): string | undefined =>
      values.length > 0
        ? span([values[0], values[values.length - 1]], (metres) => length.format(metres, 3))
        : undefined;
    const longest = lengths.at(-1);
    return [
      ['Latitude', declination.format(site.latitude)],
      ['Longitude', longitude.format(site.longitude)],
      [
        'Antennas',
        `${active.length}${active.length < antennas.length ? ` with data, of ${antennas.length}` : ''}`,
      ],
      [active[0]?.isTile ? 'Tiles' : 'Dishes', ends(sizes) ?? 'size not given'],
      ['Baselines', ends(lengths)],
      ['Resolution', longest ? formatAngularSize(wavelengthAt(frequency) / longest) : undefined],
    ];
  });
</script>

<Workspace columns="3fr 2fr" rows="3fr 2fr" lead="down">
  {#snippet toolbar()}
    <ModeSwitch />
    <SubjectSelector offersSetUp />
    <BaselineSelector {focus} />
  {/snippet}

  {#if stations.value}
    <Globe
      detail={focus.outline?.telescope ?? ''}
      stations={stations.value.map((station) => ({ ...station, isEnabled: true }))}
      marked={first === undefined ? (focus.baseline ?? []) : [first]}
      busy={stations.isBusy}
      onpick={pickStation}
    />
  {:else}
    <ArrayLayout {focus} cameraKey="array-camera" {...settings.value} />
  {/if}
  <UvPlot {focus} inWavelengths={settings.value.inWavelengths} />
  <BaselineLengths
    {lengths}
    marked={focus.outline &&
      focus.baseline &&
      Math.hypot(...baselineVector(focus.outline, focus.baseline))}
    busy={focus.isBusy}
    message={focus.error}
  />

  {#snippet inspector()}
    <Section title="Telescope"><Facts {facts} /></Section>
    <Section title="Selected baseline"><Facts facts={baselineFacts(focus)} /></Section>
    <Section title="Display">
      <CursorFields {focus} withTime={false} />
      <Select {...settings.control('uv units', 'inWavelengths')} options={UV_UNITS} />
      <Checkbox {...settings.control('Antenna numbers', 'showsNumbers')} />
      <Checkbox {...settings.control('Antennas without data', 'showsIdle')} />
    </Section>
  {/snippet}

  {#snippet actions()}
    <Button label="Design from this array" onclick={() => startFrom(datasetOrSetUp())} />
    {#if 'paths' in datasetOrSetUp()}
      <Button
        label="Review this baseline"
        icon={AudioWaveform}
        look="primary"
        onclick={() => goTo('review')}
      />
    {:else}
      <Button label="Change the set-up" onclick={() => goTo('simulate')} />
    {/if}
  {/snippet}
</Workspace>
