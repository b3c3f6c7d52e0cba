<!-- @component A redundant group's baselines, which the gains should bring into agreement. -->
<script lang="ts">
  import type groupView from '../../../main/workbench/views/gain-group.view.ts';
  import Select from '../../controls/Select.svelte';
  import { counted, withMinus } from '../../notation/numbers.ts';
  import { frequency as hertz } from '../../notation/quantities.ts';
  import type { Table } from '../../plots/csv.ts';
  import type { Painter } from '../../plots/painter.ts';
  import type { Pointer } from '../../plots/plot.ts';
  import Plot from '../../plots/Plot.svelte';
  import { type Axis, nearestIndex, type Scales, toPixels } from '../../plots/scales.ts';
  import { phaseAxis } from '../../plots/ticks.ts';
  import { baselineName } from '../../state/baselines.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import type { GainFocus } from './gain-focus.svelte.ts';
  import { formatPart, PARTS, rangeOfPart } from './parts.ts';
  import { type Part, settings } from './settings.ts';

  const { gains, data }: { gains: GainFocus; data: string[] | undefined } = $props();

  const STAGES = ['before', 'after'] as const;
  type Stage = (typeof STAGES)[number];

  const group = new ViewResult<typeof groupView>(
    'gain-group',
    () => data && gains.moment && { ...gains.moment, data, group: settings.value.group },
  );
  const members = $derived(group.value?.members ?? []);
  const frequency = $derived(group.value?.frequency ?? new Float64Array());
  const options = $derived(
    group.value?.groups.map(({ vector, size }, value) => {
      const [east, north] = vector.map((metres) => withMinus(String(Math.round(10 * metres) / 10)));
      return { value, label: `${east} m E, ${north} m N (${size})` };
    }) ?? [],
  );

  function axisOf(stage: Stage, part: Part): Axis {
    if (part === 'phase') return phaseAxis();
    const range = rangeOfPart(
      part,
      members.map((member) => member[stage][part]),
    );
    return {
      label: 'Amplitude',
      range,
      unit: stage === 'after' && group.value?.units === 'Jy' ? 'Jy' : undefined,
    };
  }

  /** The selected antenna's baselines lie on top, in its colour. */
  function draw(painter: Painter, scales: Scales, stage: Stage, part: Part): void {
    for (const isOwn of [false, true]) {
      const colour = isOwn ? painter.palette.selected : painter.palette['series-1'];
      const opacity = isOwn ? 1 : 0.55;
      for (const member of members) {
        if (member.baseline.some((antenna) => antenna === gains.antenna) !== isOwn) continue;
        const points = toPixels(scales, frequency, member[stage][part]);
        if (part === 'phase') painter.dots(points, 1.4, { fill: colour, opacity });
        else painter.path(points, { stroke: colour, opacity });
      }
    }
  }

  function readout({ x, y }: Pointer, stage: Stage, part: Part): string | undefined {
    const channel = nearestIndex(frequency, x);
    const nearest = members
      .map((member) => ({ ...member, value: member[stage][part][channel] }))
      .filter(({ value }) => Number.isFinite(value))
      .sort((a, b) => Math.abs(a.value - y) - Math.abs(b.value - y))
      .at(0);
    return (
      nearest &&
      `${baselineName(nearest.baseline)} · ${hertz.format(frequency[channel])} · ${formatPart(part, nearest.value)}`
    );
  }

  const table = (stage: Stage): Table => ({
    columns: ['Antenna 1', 'Antenna 2', 'Frequency (Hz)', 'Amplitude', 'Phase (°)'],
    rows: members.flatMap(({ baseline, [stage]: { amplitude, phase } }) =>
      Array.from(frequency, (at, channel) => [...baseline, at, amplitude[channel], phase[channel]]),
    ),
  });
</script>

{#snippet chooser()}
  <Select
    label="Redundant group"
    compact
    value={group.value?.shown ?? 0}
    {options}
    onchange={(chosen) => settings.set({ group: chosen })}
  />
{/snippet}

{#each PARTS as part (part)}
  {#each STAGES as stage (stage)}
    {@const isFirst = part === 'amplitude' && stage === 'before'}
    <Plot
      grid
      title="{part === 'phase' ? 'Phase' : 'Amplitude'} {stage}"
      detail={isFirst ? undefined : `${counted(members.length, 'baseline')}, ${gains.caption}`}
      x={gains.frequencyAxis}
      y={axisOf(stage, part)}
      draw={(painter, scales) => draw(painter, scales, stage, part)}
      readout={(pointer) => readout(pointer, stage, part)}
      table={() => table(stage)}
      actions={isFirst && options.length > 0 ? chooser : undefined}
      busy={gains.isBusy || group.isBusy}
      message={data ? (gains.error ?? group.error) : 'Add the data that these gains belong to.'}
    />
  {/each}
{/each}
