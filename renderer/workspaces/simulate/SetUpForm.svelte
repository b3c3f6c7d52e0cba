<script lang="ts">
  import type { ProjectFile } from '../../../main/workbench/api/types.ts';
  import type originView from '../../../main/workbench/views/origin.view.ts';
  import type presetsView from '../../../main/workbench/views/presets.view.ts';
  import Field from '../../controls/Field.svelte';
  import type { Option } from '../../controls/options.ts';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { declination, DEGREE, hourAngle, longitude } from '../../notation/angles.ts';
  import { optional, wholeNumber } from '../../notation/numbers.ts';
  import { duration, frequency } from '../../notation/quantities.ts';
  import { formatUtc, instant, untilSiderealTime } from '../../notation/times.ts';
  import BeamFields from '../../selectors/BeamFields.svelte';
  import CatalogueSelect from '../../selectors/CatalogueSelect.svelte';
  import FileSelect from '../../selectors/FileSelect.svelte';
  import { during } from '../../state/activities.svelte.ts';
  import { fetchView } from '../../state/api.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import {
    pathOf,
    type SetUpSettings,
    setUpSettings as settings,
  } from '../../state/set-up.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import Corruptions from './Corruptions.svelte';

  const { focus, fault }: { focus: Focus; fault?: string } = $props();

  const MOUNTS: Option<SetUpSettings['mount']>[] = [
    { value: null, label: 'Drift scan' },
    { value: 'fixed', label: 'Drift, phased' },
    { value: 'alt-az', label: 'Track, alt-az' },
    { value: 'equatorial', label: 'Track, equatorial' },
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
      originId: null,
      beamOptions: { ...value.beamOptions, diameter: chosen.element.size },
      ...band,
    });
  }

  /** Its antennas and beams are used as they are, and the rest fills in the form. */
  async function chooseOrigin({ id, paths }: ProjectFile): Promise<void> {
    const answer = await during('Reading', fetchView('origin', { paths }));
    const { sampling, target } = answer as Awaited<ReturnType<typeof originView.compute>>;
    const instrument = { originId: id, layoutId: null, antennaCount: null, beam: null };
    settings.edit('telescope', { ...instrument, ...sampling, mount: null, ...target });
  }

  function chooseFile(file: ProjectFile): void {
    if (file.summary?.kind === 'visibilities' || file.summary?.format === 'metafits')
      attempt(() => chooseOrigin(file));
    else chooseLayout(file);
  }

  function chooseLayout({ id: layoutId, summary }: ProjectFile): void {
    const own = summary?.kind === 'array' ? summary.site : null;
    const before = value.layoutId === null ? preset?.site : value;
    const site = own
      ? { latitude: own.latitudeDeg * DEGREE, longitude: own.longitudeDeg * DEGREE }
      : before;
    const { latitude, longitude } = site ?? value;
    settings.edit('layout', { layoutId, originId: null, latitude, longitude, antennaCount: null });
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
    accepts={({ kind }) => kind === 'obsparam'}
    presets={[{ value: 'composed', label: 'As below' }]}
    preset="composed"
    fileId={value.obsparamId}
    fault={pathOf(value.obsparamId) && fault}
    onpreset={() => settings.edit('set-up', { obsparamId: null })}
    onfile={({ id }) => settings.edit('set-up', { obsparamId: id })}
  />
  {#if !pathOf(value.obsparamId)}
    <FileSelect
      label="Telescope"
      wanted="a layout, metafits or dataset"
      accepts={({ kind }) => ['layout', 'array', 'visibilities'].includes(kind)}
      presets={presets.value?.map(({ name }) => ({ value: name, label: name.toUpperCase() })) ?? []}
      preset={value.telescope}
      fileId={value.layoutId ?? value.originId}
      fault={faultOf(value.layoutId ?? value.originId)}
      onpreset={chooseTelescope}
      onfile={chooseFile}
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
    <BeamFields fault={typeof value.beam === 'number' ? faultOf(value.beam) : undefined} />
    <CatalogueSelect fault={faultOf(value.catalogueId)} />
    <Select {...settings.control('Pointing', 'mount')} options={MOUNTS} />
    {#if value.mount}
      <Field {...settings.control('Target RA', 'ra')} notation={hourAngle} />
      <Field {...settings.control('Target Dec', 'dec')} notation={declination} />
    {/if}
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
  <Corruptions />
{/if}
