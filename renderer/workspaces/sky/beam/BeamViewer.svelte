<!-- @component The simulation's beam: its power, its Jones terms, cuts through it and its lobe. -->
<script lang="ts">
  import { max } from 'd3-array';
  import type { Snippet } from 'svelte';
  import type beamView from '../../../../main/workbench/views/beam-pattern.view.ts';
  import Facts from '../../../controls/Facts.svelte';
  import Field from '../../../controls/Field.svelte';
  import Section from '../../../controls/Section.svelte';
  import Select from '../../../controls/Select.svelte';
  import Slider from '../../../controls/Slider.svelte';
  import { DEGREE, formatAngularSize, formatDegrees } from '../../../notation/angles.ts';
  import { significant } from '../../../notation/numbers.ts';
  import { frequency } from '../../../notation/quantities.ts';
  import { BEAM_FLOOR_DB } from '../../../pictures/sky/rasters.ts';
  import type { ColourScale } from '../../../plots/frame.ts';
  import LinePlot from '../../../plots/LinePlot.svelte';
  import BeamFields from '../../../selectors/BeamFields.svelte';
  import Workspace from '../../../shell/Workspace.svelte';
  import { Saved } from '../../../state/saved.svelte.ts';
  import { currentSetUp, setUpSettings } from '../../../state/set-up.svelte.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import BeamLobe from './BeamLobe.svelte';
  import BeamMap from './BeamMap.svelte';

  const { tabs }: { tabs: Snippet } = $props();

  const PARTS = [
    { value: 'amplitude', label: 'Amplitude' },
    { value: 'phase', label: 'Phase' },
  ];
  const FREQUENCY_STEPS = 200;

  const settings = new Saved('beam-viewer', {
    frequency: null as number | null,
    term: 0,
    part: 'amplitude',
  });
  const asked = $derived.by(() => {
    const { startFrequency, channelCount, channelWidth } = setUpSettings.value;
    return settings.value.frequency ?? startFrequency + (channelCount >> 1) * channelWidth;
  });
  const result = new ViewResult<typeof beamView>('beam-pattern', () => ({
    setUp: currentSetUp(),
    frequency: asked,
  }));
  const picture = $derived(result.value);
  const status = $derived({ busy: result.isBusy, message: result.error });
  const hertz = (value: number): string => frequency.format(value, 4);

  const decibels = (power: number): number => 10 * Math.log10(Math.max(power, 1e-12));
  const terms = $derived(
    (picture?.feeds ?? []).flatMap((feed, row) =>
      ['θ', 'φ'].map((axis, column) => ({
        value: 2 * row + column,
        label: `${feed} from ${axis}`,
      })),
    ),
  );
  const term = $derived(Math.min(settings.value.term, terms.length - 1));
  const isPhase = $derived(settings.value.part === 'phase');
  const jones = $derived(
    picture?.power.map((_, cell) => {
      const [real, imaginary] = [0, 1].map((part) => picture.jones[8 * cell + 2 * term + part]);
      return isPhase ? Math.atan2(imaginary, real) / DEGREE : Math.hypot(real, imaginary);
    }),
  );
  const jonesColour = $derived<ColourScale>(
    isPhase
      ? { label: 'Phase', unit: '°', range: [-180, 180], map: 'cyclic' }
      : { label: 'Amplitude', range: [0, max(jones ?? []) || 1], map: 'magma' },
  );

  const angles = $derived(picture?.cuts.angles.map((angle) => angle / DEGREE) ?? []);
  const series = $derived.by(() => {
    if (!picture) return [];
    const { azimuth } = picture.measures.peak;
    const nameOf = (turn: number): string =>
      `towards ${formatDegrees((azimuth + turn) % (360 * DEGREE), 0)}`;
    return [
      { name: nameOf(0), values: picture.cuts.along.map(decibels) },
      { name: nameOf(90 * DEGREE), values: picture.cuts.across.map(decibels) },
    ];
  });
</script>

<Workspace lead="single" rows="1fr 1fr">
  {#snippet toolbar()}
    {@render tabs()}
    <span class="muted truncated">
      {picture ? `${picture.description} at ${hertz(picture.frequency)}` : ''}
    </span>
  {/snippet}

  <BeamMap
    title="Power"
    detail="unpolarized, over the peak's"
    {picture}
    values={picture?.power.map(decibels)}
    colour={{ label: 'Power', unit: 'dB', range: [BEAM_FLOOR_DB, 0], map: 'viridis' }}
    {...status}
  />
  <BeamLobe lobe={picture?.lobe} {...status} />
  <BeamMap
    title="Jones term"
    detail={terms[term]?.label}
    {picture}
    values={jones}
    colour={jonesColour}
    {...status}
  />
  <LinePlot
    title="Cuts"
    detail="through the peak"
    xs={angles}
    {series}
    x={{ label: 'From the peak', unit: '°', range: [angles.at(0) ?? -1, angles.at(-1) ?? 1] }}
    y={{ label: 'Power', unit: 'dB', range: [BEAM_FLOOR_DB - 10, 3] }}
    xColumn="From the peak (deg)"
    formatX={(degrees) => `${significant(degrees)}°`}
    {...status}
  />

  {#snippet inspector()}
    <Section title="The simulation's beam">
      {#if 'obsparam' in currentSetUp()}
        <p class="muted">It comes from the obsparam chosen in Simulate.</p>
      {:else}
        <BeamFields />
      {/if}
    </Section>
    <Section title="Shown">
      <Field
        label="Frequency"
        value={result.current?.frequency ?? asked}
        notation={{ ...frequency, format: (value) => frequency.format(value, 6) }}
        onchange={(value) => settings.set({ frequency: value })}
      />
      {#if picture}
        {@const [least, greatest] = picture.band}
        <Slider
          label="Sweep"
          value={Math.min(greatest, Math.max(least, asked))}
          {least}
          {greatest}
          step={(greatest - least) / FREQUENCY_STEPS || 1}
          format={(value) => frequency.format(value, 3)}
          oninput={(value) => settings.set({ frequency: value })}
        />
        <Select
          label="Feed and field"
          value={term}
          options={terms}
          onchange={(value) => settings.set({ term: value })}
        />
        <Select
          label="Part"
          value={settings.value.part}
          options={PARTS}
          onchange={(part) => settings.set({ part })}
        />
      {/if}
    </Section>
    {#if picture}
      {@const { solidAngle, squaredSolidAngle, halfPowerWidth, peak } = picture.measures}
      <Section title="Measures">
        <Facts
          facts={[
            ['Half-power', `${formatAngularSize(halfPowerWidth)} across`],
            ['Solid angle', `${significant(solidAngle)} sr`],
            ['Of its square', `${significant(squaredSolidAngle)} sr`],
            [
              'Peak',
              `azimuth ${formatDegrees(peak.azimuth)}\nelevation ${formatDegrees(peak.elevation)}`,
            ],
          ]}
        />
      </Section>
    {/if}
  {/snippet}
</Workspace>
