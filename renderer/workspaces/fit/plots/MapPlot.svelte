<!-- @component A source's image, with east to the left and any polarization as ticks. -->
<script lang="ts">
  import type { MapPicture } from '../../../../main/workbench/views/fitting/pictures.ts';
  import { ARCSECOND, DEGREE } from '../../../notation/angles.ts';
  import { significant } from '../../../notation/numbers.ts';
  import { cellAt, type Tile } from '../../../plots/cells.ts';
  import type { ColourMap } from '../../../plots/colour-maps.ts';
  import type { Table } from '../../../plots/csv.ts';
  import type { ColourScale } from '../../../plots/frame.ts';
  import Heatmap from '../../../plots/Heatmap.svelte';
  import type { Painter } from '../../../plots/painter.ts';
  import type { Pointer } from '../../../plots/plot.ts';
  import { type Axis, nearestPoint, type Scales } from '../../../plots/scales.ts';
  import { axisTitle } from '../../../plots/ticks.ts';
  import { fixed } from '../names.ts';

  interface Props {
    title: string;
    picture?: MapPicture;
    map?: ColourMap;
    showsFlux?: boolean;
    busy: boolean;
    message?: string;
  }

  const { picture, map = 'inferno', showsFlux = false, ...plot }: Props = $props();

  const UNITS = Object.entries({ arcsec: ARCSECOND, mas: ARCSECOND / 1e3, µas: ARCSECOND / 1e6 });
  /** The longest tick, as a fraction of the image's width. */
  const TICK_LENGTH = 1 / 20;

  /** A tile's columns ascend, so they run from the west. */
  const tile = $derived.by((): Tile | undefined => {
    if (!picture) return undefined;
    const { columns, rows, pixelWidth, pixelHeight, x, y } = picture.grid;
    const edges = (count: number, size: number, middle: number): Float64Array =>
      Float64Array.from({ length: count + 1 }, (_, at) => middle + (at - count / 2) * size);
    const values = picture.intensity.slice();
    for (let row = 0; row < rows; row++)
      values.subarray(row * columns, (row + 1) * columns).reverse();
    const [xEdges, yEdges] = [edges(columns, pixelWidth, x), edges(rows, pixelHeight, y)];
    return { xEdges, yEdges, values, flags: new Uint8Array(values.length) };
  });

  const width = $derived(picture ? picture.grid.columns * picture.grid.pixelWidth : 0);
  const [unit, unitSize] = $derived(UNITS.find(([, size]) => width >= 2 * size) ?? UNITS[2]);
  const axis = (label: string, edges: ArrayLike<number> = [0, unitSize]): Axis => ({
    ...{ label, unit, unitSize },
    range: [edges[0], edges[edges.length - 1]],
  });

  const colour = $derived.by((): ColourScale => {
    const values = picture?.intensity ?? new Float32Array();
    const [low, high] = [Math.min, Math.max].map((pick) =>
      values.reduce((most, value) => pick(most, value), 0),
    );
    return {
      label: 'Stokes I',
      unit: 'mJy/pixel',
      unitSize: 1e-3,
      map,
      range: [low, high || 1e-3],
    };
  });

  const polarization = $derived(picture?.polarization);
  const ticks = $derived(polarization?.ticks ?? []);
  const describe = ({ fraction, evpa }: { fraction: number; evpa: number }): string =>
    `${significant(100 * fraction, 3)} % polarized at ${fixed(evpa / DEGREE, 1)}°`;
  const detail = $derived(
    [
      showsFlux && picture && `${significant(picture.flux, 3)} Jy`,
      polarization && describe(polarization),
    ]
      .filter(Boolean)
      .join(' · '),
  );

  /** Each lies along the electric vector, and is as long as the polarized flux. */
  function overlay(painter: Painter, scales: Scales): void {
    const strongest = Math.max(...ticks.map(({ linear }) => linear));
    const lines = ticks.flatMap(({ x, y, linear, evpa }) => {
      const half = (TICK_LENGTH * width * linear) / strongest / 2;
      const end = (reach: number): number[] => [
        scales.x.toPixel(x + reach * Math.sin(evpa)),
        scales.y.toPixel(y + reach * Math.cos(evpa)),
      ];
      return [...end(-half), ...end(half), NaN, NaN];
    });
    painter.path(lines, { stroke: 'black', width: 3, opacity: 0.6 });
    painter.path(lines, { stroke: 'white', width: 1.4 });
  }

  function readout(pointer: Pointer): string | undefined {
    const at = tile ? cellAt(tile, pointer) : -1;
    if (!tile || at < 0) return undefined;
    const { scales, pixel } = pointer;
    const [east, north] = [pointer.x, pointer.y].map((angle) => significant(angle / unitSize, 3));
    const tick = nearestPoint(
      ticks.flatMap(({ x, y }) => [scales.x.toPixel(x), scales.y.toPixel(y)]),
      pixel,
    );
    const brightness = `${east} ${unit} east · ${north} ${unit} north · ${significant(1e3 * tile.values[at])} mJy/pixel`;
    return tick < 0 ? brightness : `${brightness} · ${describe(ticks[tick])}`;
  }

  function table(): Table {
    const { xEdges = [], yEdges = [], values = [] } = tile ?? {};
    const middle = (edges: ArrayLike<number>, at: number): number =>
      (edges[at] + edges[at + 1]) / 2 / unitSize;
    const columns = xEdges.length - 1;
    return {
      columns: [axis('Relative RA'), axis('Relative Dec'), colour].map(axisTitle),
      rows: Array.from(values, (value, at) => [
        middle(xEdges, at % columns),
        middle(yEdges, Math.floor(at / columns)),
        1e3 * value,
      ]),
    };
  }
</script>

<Heatmap
  {...plot}
  {detail}
  x={{ ...axis('Relative RA', tile?.xEdges), reversed: true }}
  y={axis('Relative Dec', tile?.yEdges)}
  equalAspect
  isSquare
  {tile}
  {colour}
  {overlay}
  {readout}
  {table}
/>
