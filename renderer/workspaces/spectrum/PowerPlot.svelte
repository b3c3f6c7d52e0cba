<!-- @component P(k) or Δ² with 2σ bootstrap errors, the thermal error and simulated noise. -->
<script lang="ts">
  import { extent, minIndex } from 'd3-array';
  import type powerView from '../../../main/workbench/views/spectrum-power.view.ts';
  import { significant } from '../../notation/numbers.ts';
  import type { Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import { type Axis, type Scales, toPixels } from '../../plots/scales.ts';
  import { axisTitle } from '../../plots/ticks.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import type { SpectrumChoice } from './pictures.ts';
  import { settings } from './settings.ts';

  interface Props {
    choice: (SpectrumChoice & { group: number }) | undefined;
    unit: string;
    kUnit: string;
  }

  const { choice, unit, kUnit }: Props = $props();

  const { modes, isDeltaSquared } = $derived(settings.value);
  const curve = new ViewResult<typeof powerView>(
    'spectrum-power',
    () => choice && { ...choice, modes, isDeltaSquared },
  );
  const points = $derived.by(() => {
    if (!curve.value) return [];
    const { k, power, error, noise, thermal } = curve.value;
    return Array.from(k, (_, at) => ({
      k: k[at],
      power: power[at],
      error: error[at],
      noise: noise[at],
      thermal: thermal[at],
    })).filter((point) => Number.isFinite(point.power));
  });

  const x: Axis = $derived.by(() => {
    const [low = 0, high = 1] = extent(points, ({ k }) => k);
    const margin = (high - low || high) / 40;
    const label = modes === 'signed' ? 'k∥' : '|k|';
    return { label, unit: kUnit, range: [low - margin, high + margin] };
  });
  const y: Axis = $derived.by(() => {
    const sizes = points.flatMap(({ power, thermal }) => [Math.abs(power), thermal]);
    const [low = 1, high = 10] = extent(sizes.filter((size) => size > 0));
    return {
      label: isDeltaSquared ? 'Δ²' : 'P(k)',
      unit: isDeltaSquared ? unit.split(' ')[0] : unit,
      range: [low / 4, high * Math.max(4, (high / low) ** 0.15)],
      log: true,
    };
  });

  function draw(painter: Painter, scales: Scales): void {
    const { palette } = painter;
    const ks = points.map(({ k }) => k);
    const at = (of: (point: (typeof points)[number]) => number): ArrayLike<number> =>
      toPixels(scales, ks, points.map(of));
    const keys = [
      ['● positive  ○ negative, ±2σ', palette['series-1']],
      ['thermal 1σ', palette['series-2']],
      ['simulated noise', palette['series-3']],
    ];
    const [ink, thermalInk, noiseInk] = keys.map(([, colour]) => colour);
    const [noise, thermal] = [at((point) => Math.abs(point.noise)), at((point) => point.thermal)];
    painter.path(noise, { stroke: noiseInk, opacity: 0.6 });
    painter.path(thermal, { stroke: thermalInk, width: 1.6, dash: [6, 4] });
    for (const { k, power, error } of points) {
      const size = Math.abs(power);
      const bar = [Math.max(size - 2 * error, y.range[0] / 1e3), size + 2 * error];
      painter.path(toPixels(scales, [k, k], bar), { stroke: ink, opacity: 0.45 });
    }
    const [positive, negative] = [1, -1].map((sign) =>
      at(({ power }) => (sign * power > 0 ? sign * power : NaN)),
    );
    painter.dots(positive, 2.2, { fill: ink });
    painter.dots(negative, 2.2, { stroke: ink, fill: palette.surface });
    const { left, top, width } = scales.box;
    const isRight = !isDeltaSquared || modes === 'signed';
    const known = points.some((point) => point.thermal > 0) ? keys : keys.slice(0, 1);
    known.forEach(([text, colour], line) => {
      const lettering = { colour, align: isRight ? 'end' : 'start', halo: true } as const;
      painter.text(text, left + (isRight ? width - 6 : 6), top + 10 + 14 * line, lettering);
    });
  }

  function readout(pointer: Pointer): string | undefined {
    if (points.length === 0) return undefined;
    const { k, power, error, thermal } = points[minIndex(points, (p) => Math.abs(p.k - pointer.x))];
    return [
      `${x.label} ${significant(k)} ${kUnit}`,
      `${significant(power)}${error >= 0 ? ` ± ${significant(error, 2)}` : ''} ${y.unit}`,
      ...(thermal > 0 ? [`thermal ${significant(thermal, 3)}`] : []),
    ].join(' · ');
  }

  const nothing = $derived(
    modes === 'spherical'
      ? 'No mode lies beyond the wedge. Use more channels, or a smaller buffer.'
      : 'This group has no two unflagged baselines.',
  );
</script>

<Plot
  title="Power spectrum"
  detail={modes === 'spherical' ? 'all groups, beyond the wedge' : undefined}
  {x}
  {y}
  {draw}
  {readout}
  grid
  table={() => ({
    columns: [axisTitle(x), axisTitle(y), 'Bootstrap 1σ', 'Simulated noise', 'Thermal 1σ'],
    rows: points.map(({ k, power, error, noise, thermal }) => [k, power, error, noise, thermal]),
  })}
  busy={curve.isBusy}
  message={curve.error ?? (curve.value && points.length === 0 ? nothing : undefined)}
/>
