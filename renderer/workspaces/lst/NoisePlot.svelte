<!-- @component Whether one baseline's noise falls as nights are added. -->
<script lang="ts">
  import type noiseView from '../../../main/workbench/views/lst-noise.view.ts';
  import { formatHours } from '../../notation/angles.ts';
  import { counted } from '../../notation/numbers.ts';
  import { span } from '../../notation/quantities.ts';
  import { unitOf } from '../../pictures/waterfall/colours.ts';
  import LinePlot from '../../plots/LinePlot.svelte';
  import type { Axis } from '../../plots/scales.ts';
  import { wholeTicks } from '../../plots/ticks.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { type Binned, binnedTrack } from './runs.svelte.ts';

  const { focus, binned }: { focus: Focus; binned: Binned } = $props();

  const noise = new ViewResult<typeof noiseView>('lst-noise', () => binnedTrack(binned, focus));

  const betweenNights = $derived(noise.value?.betweenNights ?? []);
  const betweenBins = $derived(noise.value?.betweenBins ?? []);
  const xs = $derived(betweenNights.map((_, index) => index + 1));
  /** Through the first point that the sky cannot reach. */
  const oneNight = $derived(betweenNights[1] * Math.SQRT2 || betweenBins[0]);
  const series = $derived([
    { name: '1/√N', values: xs.map((count) => oneNight / Math.sqrt(count)) },
    { name: 'Odd − even nights', values: betweenNights, scattered: true },
    { name: 'Adjacent bins', values: betweenBins, scattered: true },
  ]);
  const levels = $derived(series.flatMap(({ values }) => values).filter((value) => value > 0));

  const x: Axis = $derived({
    label: 'Nights averaged, N',
    range: [0.9, 1.15 * Math.max(2, xs.length)],
    log: true,
    ticks: xs.length < 10 ? wholeTicks : undefined,
  });
  const y: Axis = $derived({
    label: 'Noise',
    unit: unitOf(focus.outline),
    range: levels.length > 0 ? [0.8 * Math.min(...levels), 1.5 * Math.max(...levels)] : [0.1, 1],
    log: true,
  });
</script>

<LinePlot
  title="Noise"
  detail={noise.value && `at LST ${span(noise.value.lstRange, (lst) => formatHours(lst, 0))}`}
  {x}
  {y}
  {xs}
  {series}
  xColumn="Nights"
  formatX={(count) => counted(count, 'night')}
  busy={focus.isBusy || noise.isBusy}
  message={noise.error ??
    (noise.value && levels.length === 0 ? 'No noise can be measured on this baseline.' : undefined)}
/>
