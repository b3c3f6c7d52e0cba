<!-- @component Series that share their x values. NaN leaves a gap. -->
<script lang="ts">
  import { significant } from '../notation/numbers.ts';
  import type { Table } from './csv.ts';
  import { drawCursor } from './frame.ts';
  import type { Painter } from './painter.ts';
  import { seriesColour } from './palette.ts';
  import Plot from './Plot.svelte';
  import type { PlotProps, Pointer } from './plot.ts';
  import { nearestIndex, type Scales, toPixels } from './scales.ts';
  import type { Series } from './series.ts';
  import { axisTitle } from './ticks.ts';

  interface Props extends Omit<PlotProps, 'draw' | 'table' | 'readout'> {
    xs: ArrayLike<number>;
    series: Series[];
    /** Names `xs`, with their unit, in the CSV. */
    xColumn: string;
    formatX: (value: number) => string;
    cursor?: number;
  }

  let { zoom = $bindable({}), xs, series, xColumn, formatX, cursor, ...plot }: Props = $props();

  /** Points this many pixels apart are each marked. */
  const MARKER_SPACING = 9;

  function drawSeries(painter: Painter, scales: Scales, line: Series, colour: string): void {
    const only = (flagged: boolean): Float64Array =>
      Float64Array.from(line.values, (value, index) =>
        Boolean(line.flags?.[index]) === flagged ? value : NaN,
      );
    const good = only(false);
    const isSparse = xs.length * MARKER_SPACING < scales.box.width;
    const isAlone = (index: number): boolean =>
      !Number.isFinite(good[index - 1]) && !Number.isFinite(good[index + 1]);
    const marked = good.map((value, index) =>
      isSparse || line.scattered || isAlone(index) ? value : NaN,
    );
    painter.dots(toPixels(scales, xs, only(true)), isSparse ? 2.4 : 1.5, {
      fill: painter.palette.flagged,
    });
    if (!line.scattered) painter.path(toPixels(scales, xs, good), { stroke: colour, width: 1.4 });
    painter.dots(toPixels(scales, xs, marked), isSparse ? 2.2 : 1.5, { fill: colour });
  }

  function draw(painter: Painter, scales: Scales): void {
    const { left, top, width } = scales.box;
    drawCursor(painter, scales, { x: cursor });
    series.forEach((line, index) => {
      drawSeries(painter, scales, line, seriesColour(painter.palette, index));
    });

    if (series.length < 2) return;
    series.forEach(({ name }, index) => {
      const colour = seriesColour(painter.palette, index);
      const lettering = { colour, align: 'end', weight: 600, halo: true } as const;
      painter.text(name, left + width - 8, top + 12 + 14 * index, lettering);
    });
  }

  function readout({ x }: Pointer): string | undefined {
    const index = nearestIndex(xs, x);
    if (index < 0) return undefined;
    const values = series.map(({ name, values, flags }) =>
      [name, significant(values[index], 7), plot.y.unit, flags?.[index] ? '(flagged)' : '']
        .filter(Boolean)
        .join(' '),
    );
    return [formatX(xs[index]), ...values].join(' · ');
  }

  function table(): Table {
    const headings = series.flatMap(({ name, flags }) => [
      axisTitle({ ...plot.y, label: name }),
      ...(flags ? [`${name} flagged`] : []),
    ]);
    const rows = Array.from(xs, (x, index) => [
      x,
      ...series.flatMap(({ values, flags }) => [values[index], ...(flags ? [flags[index]] : [])]),
    ]);
    return { columns: [xColumn, ...headings], rows };
  }
</script>

<Plot grid {...plot} bind:zoom {draw} {readout} {table} />
