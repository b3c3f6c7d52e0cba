<!-- @component Points with their errors, and any model's values over them. -->
<script lang="ts" module>
  export interface Points {
    name: string;
    labels: string[];
    xs: ArrayLike<number>;
    values: ArrayLike<number>;
    sigmas?: ArrayLike<number>;
    model?: ArrayLike<number>;
  }
</script>

<script lang="ts">
  import { significant } from '../../../notation/numbers.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import type { Table } from '../../../plots/csv.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import { seriesColour } from '../../../plots/palette.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { PlotProps, Pointer } from '../../../plots/plot.ts';
  import { nearestPoint, type Scales, toPixels } from '../../../plots/scales.ts';
  import { axisTitle } from '../../../plots/ticks.ts';

  interface Props extends Omit<PlotProps, 'draw' | 'table' | 'readout'> {
    groups: Points[];
    /** The value of a dashed line. */
    level?: number;
  }

  const { groups, level = NaN, ...plot }: Props = $props();

  const CROWD = 1500;

  const isTime = $derived(plot.x.label.startsWith('UTC'));
  const inUnit = (value: number): number => value / (plot.y.unitSize ?? 1);

  function errorBars({ x, y }: Scales, { xs, values, sigmas = [] }: Points): number[] {
    return Array.from(sigmas).flatMap((sigma, at) => {
      const across = x.toPixel(xs[at]);
      const low = plot.y.log ? Math.max(values[at] - sigma, y.range[0] / 2) : values[at] - sigma;
      return [across, y.toPixel(low), across, y.toPixel(values[at] + sigma), NaN, NaN];
    });
  }

  function draw(painter: Painter, scales: Scales): void {
    const { palette } = painter;
    const { left, top, width } = scales.box;
    const down = scales.y.toPixel(level);
    painter.path([left, down, left + width, down], { stroke: palette.axis, dash: [4, 4] });
    const key = groups.flatMap((group, index) => {
      const { name, xs, values, model } = group;
      const [colour, radius] = [seriesColour(palette, index), xs.length > CROWD ? 1 : 2.2];
      painter.path(errorBars(scales, group), {
        stroke: colour,
        opacity: xs.length > CROWD ? 0.15 : 0.55,
      });
      painter.dots(toPixels(scales, xs, values), radius, { fill: colour });
      if (!model) return [[name, colour]];
      painter.dots(toPixels(scales, xs, model), 0.8 * radius, { fill: palette.selected });
      return [
        [name, colour],
        ['model', palette.selected],
      ];
    });
    if (key.length < 2) return;
    key.forEach(([name, colour], line) => {
      const lettering = { colour, align: 'end', weight: 600, halo: true } as const;
      painter.text(name, left + width - 8, top + 11 + 13 * line, lettering);
    });
  }

  function readout({ scales, pixel }: Pointer): string | undefined {
    for (const { labels, xs, values, sigmas, model } of groups) {
      const at = nearestPoint(toPixels(scales, xs, values), pixel);
      if (at < 0) continue;
      const { unit, unitSize = 1 } = plot.x;
      const place = isTime
        ? formatUtc(xs[at])
        : unit && `${significant(xs[at] / unitSize)} ${unit}`;
      const error = sigmas ? ` ± ${significant(inUnit(sigmas[at]), 2)}` : '';
      const value = `${significant(inUnit(values[at]))}${error} ${plot.y.unit ?? ''}`.trim();
      return [labels[at], place, value, model && `model ${significant(inUnit(model[at]))}`]
        .filter(Boolean)
        .join(' · ');
    }
    return undefined;
  }

  function table(): Table {
    const keys = (['values', 'sigmas', 'model'] as const).filter((key) => groups.at(0)?.[key]);
    const titles = { values: axisTitle(plot.y), sigmas: 'Sigma', model: 'Model' };
    return {
      columns: [
        'Series',
        'Stations',
        isTime ? 'JD' : axisTitle(plot.x),
        ...keys.map((key) => titles[key]),
      ],
      rows: groups.flatMap((group) =>
        group.labels.map((label, at) => [
          ...[group.name, label, group.xs[at] / (plot.x.unitSize ?? 1)],
          ...keys.map((key) => inUnit(group[key]?.[at] ?? NaN)),
        ]),
      ),
    };
  }
</script>

<Plot grid {...plot} {draw} {readout} {table} />
