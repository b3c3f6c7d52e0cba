<script lang="ts">
  import type { Option } from '../../../controls/options.ts';
  import Segmented from '../../../controls/Segmented.svelte';
  import { significant } from '../../../notation/numbers.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import { seriesColour } from '../../../plots/palette.ts';
  import Plot from '../../../plots/Plot.svelte';
  import { type Axis, type Scales, toPixels } from '../../../plots/scales.ts';
  import { phaseAxis } from '../../../plots/ticks.ts';
  import { spanOf } from '../clock.ts';
  import { plans, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { markSpan, shadeNights } from '../shading.ts';
  import { ANGLES, trackReadout, trackTable } from './tracks.ts';

  const { scene }: { scene: PlanScene } = $props();

  const CHOICES: Option<typeof view.value.angle>[] = [
    { value: 'azimuthDeg', label: 'Azimuth' },
    { value: 'parallacticAngleDeg', label: 'Parallactic' },
  ];

  const angle = $derived(view.value.angle);
  const y = $derived.by((): Axis => {
    const { ticks = () => [] } = phaseAxis();
    const middle = angle === 'azimuthDeg' ? 180 : 0;
    return {
      label: ANGLES[angle],
      unit: '°',
      range: [middle - 180, middle + 180],
      ticks: ([low, high], count) =>
        ticks([low - middle, high - middle], count).map(({ value }) => ({
          value: value + middle,
          label: significant(value + middle),
        })),
    };
  });

  /** Only while a target is up, and broken where the angle wraps. */
  function draw(painter: Painter, scales: Scales): void {
    if (!scene.tracks.value) return;
    const { seconds, targets, nights } = scene.tracks.value;
    shadeNights(painter, scales, nights);
    targets.forEach((target, source) => {
      const values = target[angle].map((value, at, all) =>
        target.elevationDeg[at] < 0 || Math.abs(value - all[at - 1]) > 180 ? NaN : value,
      );
      painter.path(toPixels(scales, seconds, values), {
        stroke: seriesColour(painter.palette, source),
        width: source === plans.source ? 2.6 : 1.1,
      });
    });
    markSpan(painter, scales, spanOf(plans.current));
  }
</script>

<Plot
  title="Angle"
  busy={scene.tracks.isBusy}
  message={scene.message && ' '}
  x={scene.clock.axis(scene.range)}
  {y}
  grid
  confine
  {draw}
  readout={({ x }) => trackReadout(scene, x)}
  table={() => trackTable(scene, angle)}
>
  {#snippet actions()}
    <Segmented
      label="Angle"
      value={angle}
      options={CHOICES}
      onchange={(chosen) => view.set({ angle: chosen })}
    />
  {/snippet}
</Plot>
