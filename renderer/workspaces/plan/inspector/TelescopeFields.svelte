<script lang="ts">
  import type { Plan } from '../../../../main/science/planning/plan.ts';
  import type presetsView from '../../../../main/workbench/views/plan-presets.view.ts';
  import Facts from '../../../controls/Facts.svelte';
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import { counted, optional, significant } from '../../../notation/numbers.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { between, declinationDeg, longitudeDeg, names } from '../notations.ts';
  import { useTelescope } from '../open.ts';
  import { type Control, plans } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import More from './More.svelte';
  import PathSelect from './PathSelect.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const FRAMES = [
    { value: null, label: 'As the file says' },
    { value: 'enu', label: 'East, north, up' },
    { value: 'itrf', label: 'ITRF' },
    { value: 'itrf-offset', label: 'ITRF, from the site' },
    { value: 'aipy', label: 'AIPY nanoseconds' },
  ];

  const presets = new ViewResult<typeof presetsView>('plan-presets', () => ({}));
  const plan = $derived(plans.current);
  const facts = $derived(scene.telescope.value);
  const needsSite = $derived(Boolean(scene.telescope.error ?? plan.site ?? plan.layoutFrame));
  const bands = $derived([
    ...(facts?.bands ?? []).map(({ name, lowFrequency, highFrequency }) => ({
      value: name,
      label: `${name}: ${bandEnds(lowFrequency, highFrequency)}`,
    })),
    ...(scene.tracks.value?.tuning.band === undefined ? [{ value: '', label: 'None' }] : []),
  ]);

  function bandEnds(low: number, high: number): string {
    const [unit, size] = high < 1e9 ? ['MHz', 1e6] : ['GHz', 1e9];
    return `${significant(low / size, 3)}–${significant(high / size, 3)} ${unit}`;
  }

  function useBand(band: string): void {
    const own = { frequency: undefined, bandwidth: undefined, channelWidth: undefined };
    plans.edit('the band', { band: band || undefined, ...own });
  }

  /** Emptying a field leaves the site to the file. */
  function siteControl(label: string, key: keyof NonNullable<Plan['site']>): Control<number> {
    const onchange = (value: number | null): void => {
      const site = { latitudeDeg: 0, longitudeDeg: 0, heightM: 0, ...plan.site, [key]: value };
      plans.edit('the site', { site: value === null ? undefined : site });
    };
    return { label, value: plan.site?.[key] ?? null, onchange };
  }
</script>

<Section title="Telescope">
  <PathSelect
    label="Telescope"
    wanted="a layout or data file"
    kinds={['array', 'layout', 'obsparam', 'visibilities']}
    presets={presets.value?.map(({ name, title }) => ({ value: name, label: title })) ?? []}
    value={plan.telescope}
    fault={scene.telescope.error}
    onchange={useTelescope}
  />
  {#if needsSite}
    <Field {...siteControl('Latitude', 'latitudeDeg')} notation={optional(declinationDeg)} />
    <Field {...siteControl('Longitude', 'longitudeDeg')} notation={optional(longitudeDeg)} />
    <Field {...siteControl('Height', 'heightM')} notation={optional(between(-1e3, 1e4, ' m'))} />
    <Select {...plans.control('Positions', 'layoutFrame')} options={FRAMES} />
  {/if}
  {#if facts}
    {#if facts.bands.length > 0}
      <Select
        label="Band"
        value={scene.tracks.value?.tuning.band ?? ''}
        options={bands}
        onchange={useBand}
      />
    {/if}
    <More summary="{counted(facts.antennaCount, 'antenna')}, limits and sources">
      <Field
        label="Leave out"
        value={plan.excludedAntennas}
        notation={names}
        placeholder="Names or numbers"
        fault={/exclude/.test(scene.tracks.error ?? '') ? scene.tracks.error : undefined}
        onchange={(excludedAntennas) => plans.edit('the antennas', { excludedAntennas })}
      />
      <Facts
        facts={[
          [
            'Site',
            `${declinationDeg.format(facts.latitudeDeg)}, ${longitudeDeg.format(facts.longitudeDeg)}`,
          ],
          [
            'Elevations',
            facts.pointing === 'drift'
              ? 'Fixed on the zenith'
              : `${facts.minElevationDeg}° to ${facts.maxElevationDeg}°`,
          ],
          [
            'Slews',
            facts.slew &&
              `${significant(facts.slew.azimuthDegPerSecond, 3)}°/s in azimuth, ${significant(facts.slew.elevationDegPerSecond, 3)}°/s in elevation, ${facts.slew.settleSeconds} s to settle`,
          ],
        ]}
      />
      {#each facts.sources as source (source)}<p class="muted">{source}</p>{/each}
    </More>
  {/if}
</Section>
