<script lang="ts">
  import type presetsView from '../../../main/workbench/views/presets.view.ts';
  import Field from '../../controls/Field.svelte';
  import type { Option } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { declination, hourAngle, longitude } from '../../notation/angles.ts';
  import { optional, wholeNumber } from '../../notation/numbers.ts';
  import { duration, frequency, length } from '../../notation/quantities.ts';
  import { formatUtc, instant, untilSiderealTime } from '../../notation/times.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { type BeamKind, pathOf, setUpSettings as settings } from '../../state/set-up.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import FileSelect from './FileSelect.svelte';

  const { focus, fault }: { focus: Focus; fault?: string } = $props();

  const BEAMS: Option<BeamKind | null>[] = [
    { value: 'airy', label: 'Airy' },
    { value: 'gaussian-dish', label: 'Gaussian' },
    { value: 'short-dipole', label: 'Short dipole' },
    { value: 'uniform', label: 'Uniform' },
  ];
  const count = wholeNumber(1, 100_000);

  const presets = new ViewResult<typeof presetsView>('presets', () => ({}));
  const value = $derived(settings.value);
  const preset = $derived(presets.value?.find(({ name }) => name === value.telescope));

  /** A message about a file starts with its path. */
  function faultOf(id: number | null): string | undefined {
    const path = pathOf(id);
    return path && fault?.startsWith(path) ? fault.slice(path.length + 2) : undefined;
  }

  function chooseTelescope(telescope: typeof value.telescope): void {
    const chosen = presets.value?.find(({ name }) => name === telescope);
    if (!chosen) return;
    const { startFrequency, channelCount, channelWidth } = chosen.sampling;
    const band = { startFrequency, channelCount, channelWidth };
    settings.edit('telescope', {
      telescope,
      layoutId: null,
      diameter: chosen.element.size,
      ...band,
    });
  }

  function chooseLayout(layoutId: number): void {
    const site = value.layoutId === null ? preset?.site : value;
    const { latitude, longitude } = site ?? value;
    settings.edit('layout', { layoutId, latitude, longitude, antennaCount: null });
  }

  function startAtSiderealTime(lst: number): void {
    if (!focus.outline) return;
    const { timeJd, startLst } = focus.outline;
    settings.edit('start', { startJd: timeJd[0] + untilSiderealTime(startLst, lst) });
  }
</script>

<Section title="Instrument and sky">
  <FileSelect
    label="Set-up"
    wanted="an obsparam"
    kind="obsparam"
    presets={[{ value: 'composed', label: 'As below' }]}
    preset="composed"
    fileId={value.obsparamId}
    fault={pathOf(value.obsparamId) && fault}
    onpreset={() => settings.edit('set-up', { obsparamId: null })}
    onfile={(obsparamId) => settings.edit('set-up', { obsparamId })}
  />
  {#if !pathOf(value.obsparamId)}
    <FileSelect
      label="Telescope"
      wanted="a layout"
      kind="layout"
      presets={presets.value?.map(({ name }) => ({ value: name, label: name.toUpperCase() })) ?? []}
      preset={value.telescope}
      fileId={value.layoutId}
      fault={faultOf(value.layoutId)}
      onpreset={chooseTelescope}
      onfile={chooseLayout}
    />
    {#if pathOf(value.layoutId)}
      <Field {...settings.control('Latitude', 'latitude')} notation={declination} />
      <Field {...settings.control('Longitude', 'longitude')} notation={longitude} />
    {/if}
    <Field
      {...settings.control('Inner antennas', 'antennaCount')}
      notation={optional(count)}
      placeholder="all"
    />
    <Select
      {...settings.control('Beam', 'beam')}
      options={[{ value: null, label: `As ${value.telescope.toUpperCase()}` }, ...BEAMS]}
    />
    {#if value.beam}<Field {...settings.control('Diameter', 'diameter')} notation={length} />{/if}
    <FileSelect
      label="Sky"
      wanted="a catalogue"
      kind="sky"
      presets={[{ value: 'bright', label: 'Bright sources' }]}
      preset="bright"
      fileId={value.catalogueId}
      fault={faultOf(value.catalogueId)}
      onpreset={() => settings.edit('sky', { catalogueId: null })}
      onfile={(catalogueId) => settings.edit('sky', { catalogueId })}
    />
  {/if}
</Section>

{#if !pathOf(value.obsparamId)}
  <Section title="Times and channels">
    <Field
      {...settings.control('Start (UTC)', 'startJd')}
      notation={{ ...instant, format: formatUtc }}
    />
    {#if focus.outline}<Field
        label="Start (LST)"
        value={focus.outline.startLst}
        notation={hourAngle}
        onchange={startAtSiderealTime}
      />{/if}
    <Field {...settings.control('Integrations', 'timeCount')} notation={count} />
    <Field {...settings.control('Each lasts', 'integrationTime')} notation={duration} />
    <Field {...settings.control('First channel', 'startFrequency')} notation={frequency} />
    <Field {...settings.control('Channels', 'channelCount')} notation={count} />
    <Field {...settings.control('Channel width', 'channelWidth')} notation={frequency} />
  </Section>
{/if}
