<script lang="ts">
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
  import UvPlot from '../../pictures/array/UvPlot.svelte';
  import { baselineFacts } from '../../selectors/baseline-facts.ts';
  import BaselineSelector from '../../selectors/BaselineSelector.svelte';
  import CursorFields from '../../selectors/CursorFields.svelte';
  import SubjectSelector from '../../selectors/SubjectSelector.svelte';
  import Workspace from '../../shell/Workspace.svelte';
  import { goTo } from '../../shell/workspaces.ts';
  import { baselineLengths } from '../../state/baselines.ts';
  import { datasetOrSetUp, Focus } from '../../state/focus.svelte.ts';
  import { Saved } from '../../state/saved.svelte.ts';

  const settings = new Saved('array', { showsNumbers: true, showsIdle: true, inWavelengths: true });
  const focus = new Focus(datasetOrSetUp);

  const UV_UNITS = [
    { value: true, label: 'Wavelengths' },
    { value: false, label: 'Metres' },
  ];

  const lengths = $derived(focus.outline ? baselineLengths(focus.outline) : []);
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
    <SubjectSelector offersSetUp />
    <BaselineSelector {focus} />
  {/snippet}

  <ArrayLayout {focus} cameraKey="array-camera" {...settings.value} />
  <UvPlot {focus} inWavelengths={settings.value.inWavelengths} />
  <BaselineLengths {focus} />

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
