<!-- @component Where the baselines fall, with the selected one marked. Clicking selects another. -->
<script lang="ts">
  import type { Baseline } from '../../../main/science/visibilities/axes.ts';
  import type uvView from '../../../main/workbench/views/uv-coverage.view.ts';
  import { significant } from '../../notation/numbers.ts';
  import { frequency, wavelengthAt } from '../../notation/quantities.ts';
  import type { Table } from '../../plots/csv.ts';
  import type { Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import { savedZoom } from '../../plots/saved-zoom.ts';
  import {
    type Axis,
    nearestPoint,
    rangeAround,
    type Scales,
    toPixels,
    type Zoom,
  } from '../../plots/scales.ts';
  import { baselineName } from '../../state/baselines.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';

  const { focus, inWavelengths }: { focus: Focus; inWavelengths: boolean } = $props();

  const coverage = new ViewResult<typeof uvView>('uv-coverage', () => focus.subject);
  const count = $derived(coverage.value?.u.length ?? 0);
  const zoom = savedZoom<Zoom>('uv-zoom', {}, () => [focus.outline?.telescope, count]);

  /** Each point, and then each mirror image. */
  const [us, vs] = $derived(
    [coverage.value?.u ?? [], coverage.value?.v ?? []].map((half) =>
      Float32Array.from({ length: 2 * count }, (_, at) =>
        at < count ? half[at] : -half[at - count],
      ),
    ),
  );
  const reach = $derived(rangeAround([us, vs])[1]);
  const hertz = $derived(focus.frequency ?? 1);
  const scale = $derived.by(() => {
    const size = inWavelengths ? wavelengthAt(hertz) : 1;
    const thousands = Math.min(
      inWavelengths ? 3 : 1,
      Math.max(0, Math.floor(Math.log10(reach / size / 3) / 3)),
    );
    const unit = ['', 'k', 'M', 'G'][thousands] + (inWavelengths ? 'λ' : 'm');
    return { unit, unitSize: size * 1000 ** thousands };
  });
  const detail = $derived.by(() => {
    const stride = coverage.value?.stride ?? 1;
    const parts = [
      inWavelengths && frequency.format(hertz, 6),
      stride > 1 && `1 time in ${stride}`,
    ];
    return parts.filter(Boolean).join(', ');
  });

  /** The selected baseline's points, whichever way round it is stored. */
  const marked = $derived.by(() => {
    const [first, second] = focus.baseline ?? [];
    const points: number[] = [];
    coverage.value?.antenna1.forEach((from, point) => {
      const to = coverage.value?.antenna2[point];
      if (from === first && to === second) points.push(point);
      if (from === second && to === first) points.push(point + count);
    });
    return points;
  });

  const axis = (label: string): Axis => ({ label, range: [-reach, reach], ...scale });

  function baselineOf(point: number): Baseline | undefined {
    if (!coverage.value || point < 0) return undefined;
    const { antenna1, antenna2 } = coverage.value;
    return point < count
      ? [antenna1[point], antenna2[point]]
      : [antenna2[point - count], antenna1[point - count]];
  }

  const baselineUnder = ({ scales, pixel }: Pointer): Baseline | undefined =>
    baselineOf(nearestPoint(toPixels(scales, us, vs), pixel));

  function draw(painter: Painter, scales: Scales): void {
    const { 'series-1': fill, selected, surface } = painter.palette;
    const pixels = toPixels(scales, us, vs);
    const radius = count > 3000 ? 0.8 : count > 300 ? 1.6 : 2.4;
    painter.dots(pixels, radius, { fill, opacity: count > 3000 ? 0.5 : 0.8 });
    const only = (points: number[]): number[] =>
      points.flatMap((point) => [pixels[2 * point], pixels[2 * point + 1]]);
    const forward = only(marked);
    const isTrack = forward.length > 16;
    painter.dots(only(marked.map((point) => (point + count) % (2 * count))), isTrack ? 1.5 : 4, {
      stroke: selected,
      width: 1.3,
    });
    painter.dots(forward, isTrack ? 2.5 : 4.5, {
      fill: selected,
      stroke: isTrack ? undefined : surface,
    });
  }

  function readout(pointer: Pointer): string {
    const [u, v] = [pointer.x, pointer.y].map((metres) => significant(metres / scale.unitSize));
    const baseline = baselineUnder(pointer);
    const named = baseline ? ` · baseline ${baselineName(baseline)}` : '';
    return `u ${u} ${scale.unit} · v ${v} ${scale.unit}${named}`;
  }

  function table(): Table {
    const rows = Array.from({ length: count }, (_, at) => [
      ...(baselineOf(at) ?? []),
      us[at],
      vs[at],
    ]);
    return { columns: ['Antenna 1', 'Antenna 2', 'u (m)', 'v (m)'], rows };
  }

  const lack = $derived(
    coverage.value && count === 0 ? 'There are only autocorrelations.' : undefined,
  );
</script>

<Plot
  title="uv coverage"
  {detail}
  x={axis('u')}
  y={axis('v')}
  grid
  equalAspect
  bind:zoom={zoom.value}
  {draw}
  {readout}
  {table}
  busy={focus.isBusy || coverage.isBusy}
  message={focus.error ?? coverage.error ?? lack}
  onpick={(pointer) => selection.set({ baseline: baselineUnder(pointer) ?? focus.baseline })}
/>
