<!-- @component Every antenna's spectrum, over the array's median. Picking one selects the antenna. -->
<script lang="ts">
  import type spectraView from '../../../../main/workbench/views/auto-spectra.view.ts';
  import type { Sweep } from '../../../../main/workbench/views/sweeps/sweep.ts';
  import { significant } from '../../../notation/numbers.ts';
  import { frequency } from '../../../notation/quantities.ts';
  import type { WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import type { Table } from '../../../plots/csv.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import { nearestIndex, type Zoom } from '../../../plots/scales.ts';
  import { antennaOf } from '../../../state/baselines.ts';
  import { selection } from '../../../state/selection.svelte.ts';
  import { addSums, SweepResult } from '../sweep-result.svelte.ts';
  import { cellScales, drawGrid, type Grid, repeated } from './grid.ts';
  import { amplitudeRange, medianSpectrum, spectraOf } from './spectra.ts';

  interface Props {
    scene: WaterfallScene;
    sweep: Sweep | undefined;
    /** The antennas that have autocorrelations, and the one in hand. */
    numbers: number[];
    antenna: number;
    log: boolean;
    caption: string;
    zoom: Zoom;
  }

  let { scene, sweep, numbers, antenna, log, caption, zoom = $bindable() }: Props = $props();

  const { focus } = $derived(scene);
  const { outline, polarization } = $derived(focus);
  const frequencies = $derived(outline?.frequency ?? new Float64Array());
  const sums = new SweepResult<typeof spectraView>(
    'auto-spectra',
    () => sweep && polarization && { ...sweep, correlations: 'auto', polarization, numbers },
    addSums,
  );
  const spectra = $derived.by(() => {
    const { asked, total } = sums.value ?? {};
    const isCurrent = asked && asked.paths.join() === sweep?.paths.join();
    return isCurrent && total ? spectraOf(total, asked.numbers) : [];
  });
  const median = $derived(medianSpectrum(spectra));
  const range = $derived(amplitudeRange(spectra, log));

  /** Small plots are made about this much wider than they are high. */
  const SHAPE = 1.6;
  let aspect = $state(1);
  const grid = $derived.by((): Grid => {
    const rows = Math.max(1, Math.round(Math.sqrt((numbers.length * SHAPE) / aspect)));
    const columns = Math.max(1, Math.ceil(numbers.length / rows));
    const y = { label: 'Amplitude', unit: scene.unit, range, log };
    return {
      columns,
      rows: Math.max(1, Math.ceil(numbers.length / columns)),
      x: scene.frequencyAxis,
      y,
    };
  });

  const placeAt = ({ x, y }: Pointer): number => Math.floor(y) * grid.columns + Math.floor(x);

  function select(place: number): void {
    if (place in numbers) selection.set({ baseline: [numbers[place], numbers[place]] });
  }

  function readout(pointer: Pointer): string | undefined {
    const spectrum = spectra.at(placeAt(pointer));
    if (!spectrum || !outline) return undefined;
    const hertz = cellScales(grid, pointer.scales, placeAt(pointer)).x.toValue(pointer.pixel[0]);
    const channel = nearestIndex(frequencies, hertz);
    const value = spectrum.good[channel];
    return [
      `Antenna ${spectrum.antenna} (${antennaOf(outline, spectrum.antenna)?.name})`,
      frequency.format(frequencies[channel], 8),
      Number.isNaN(value)
        ? 'no good samples'
        : `mean ${significant(value, 5)} ${scene.unit ?? ''}`.trim(),
      ...(value >= 0 && median[channel] > 0
        ? [`${significant(value / median[channel], 3)} × the median`]
        : []),
    ].join(' · ');
  }

  function table(): Table {
    const rows = Array.from(frequencies, (hertz, channel) => [
      hertz,
      median[channel],
      ...spectra.map(({ good }) => good[channel]),
    ]);
    return {
      columns: ['Frequency (Hz)', 'Median', ...spectra.map((each) => `Antenna ${each.antenna}`)],
      rows,
    };
  }
</script>

<Plot
  title="Autocorrelations"
  detail={[caption, 'over the median in grey', sums.remark].filter(Boolean).join(', ')}
  x={repeated(grid.x, grid.columns, false)}
  y={repeated(grid.y, grid.rows, true)}
  draw={(painter, scales) =>
    drawGrid(painter, scales, grid, { frequencies, spectra, median, selected: [antenna] })}
  {readout}
  {table}
  confine
  bind:zoom
  busy={focus.isBusy || sums.isBusy}
  message={focus.error ?? sums.error ?? (spectra.length > 0 ? undefined : 'Reading…')}
  onviewport={({ width, height }) => (aspect = width / height)}
  onpick={(pointer) => select(placeAt(pointer))}
  onstep={([right, down]) => select(numbers.indexOf(antenna) + right + down * grid.columns)}
/>
