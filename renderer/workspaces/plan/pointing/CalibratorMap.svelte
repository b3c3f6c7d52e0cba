<!-- @component Calibrators at their true distances and bearings from a target. -->
<script lang="ts">
  import type { NearbySource } from '../../../../main/science/planning/known-sources.ts';
  import { DEGREE } from '../../../notation/angles.ts';
  import type { Table } from '../../../plots/csv.ts';
  import { labeller } from '../../../plots/labels.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import { nearestPoint, type Range, type Scales, toPixels } from '../../../plots/scales.ts';
  import { declinationDeg, rightAscensionDeg } from '../notations.ts';
  import { plans } from '../plans.svelte.ts';

  interface Props {
    centre?: { raDeg: number; decDeg: number };
    calibrators: NearbySource[];
    busy: boolean;
    message?: string;
  }

  const { centre = { raDeg: 0, decDeg: 0 }, calibrators, ...status }: Props = $props();

  /** From north through east. */
  function bearingOf({ raDeg, decDeg }: NearbySource): number {
    const [turn, dec, own] = [raDeg - centre.raDeg, decDeg, centre.decDeg].map(
      (deg) => deg * DEGREE,
    );
    return Math.atan2(
      Math.sin(turn),
      Math.cos(own) * Math.tan(dec) - Math.sin(own) * Math.cos(turn),
    );
  }

  const [east, north] = $derived(
    [Math.sin, Math.cos].map((part) =>
      calibrators.map((source) => source.separationDeg * part(bearingOf(source))),
    ),
  );
  const compact = $derived(calibrators.filter(({ kind }) => kind === 'compact'));
  const reach = $derived(1.25 * (compact.at(-1)?.separationDeg ?? 1));
  const range = $derived<Range>([-reach, reach]);

  function draw(painter: Painter, scales: Scales): void {
    const { selected, accent } = painter.palette;
    const label = labeller(painter);
    const [x, y] = toPixels(scales, [0], [0]);
    painter.path([x - 7, y, x + 7, y, NaN, NaN, x, y - 7, x, y + 7], {
      stroke: selected,
      width: 2,
    });
    label(plans.target?.name ?? '', x + 10, y, { colour: selected, weight: 600 });
    const pixels = toPixels(scales, east, north);
    painter.dots(pixels, 3.5, { fill: accent });
    calibrators.forEach(({ name }, at) => label(name, pixels[2 * at] + 7, pixels[2 * at + 1]));
  }

  function readout({ pixel, scales }: Pointer): string | undefined {
    const at = nearestPoint(toPixels(scales, east, north), pixel);
    if (at < 0) return undefined;
    const { name, raDeg, decDeg, separationDeg } = calibrators[at];
    const place = `${rightAscensionDeg.format(raDeg)} ${declinationDeg.format(decDeg)}`;
    return `${name} · ${place} · ${separationDeg.toFixed(2)}° away`;
  }

  const table = (): Table => ({
    columns: ['Name', 'Kind', 'RA (°)', 'Dec (°)', 'Separation (°)'],
    rows: calibrators.map((one) => [one.name, one.kind, one.raDeg, one.decDeg, one.separationDeg]),
  });
</script>

<Plot
  title="Around the target"
  {...status}
  x={{ label: 'East', unit: '°', range, reversed: true }}
  y={{ label: 'North', unit: '°', range }}
  equalAspect
  isSquare
  grid
  {draw}
  {readout}
  {table}
/>
