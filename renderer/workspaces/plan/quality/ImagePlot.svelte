<!-- @component An image about a target, with east to the left. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { SkyImage } from '../../../../main/science/planning/plane-sums.ts';
  import { DEGREE } from '../../../notation/angles.ts';
  import { significant } from '../../../notation/numbers.ts';
  import { cellAt, type Tile } from '../../../plots/cells.ts';
  import type { Table } from '../../../plots/csv.ts';
  import type { ColourScale } from '../../../plots/frame.ts';
  import Heatmap from '../../../plots/Heatmap.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import type { Axis } from '../../../plots/scales.ts';
  import { axisTitle } from '../../../plots/ticks.ts';

  interface Props {
    title: string;
    detail?: string;
    picture?: SkyImage;
    colour: ColourScale;
    /** Radians from the centre to the edge. By default, the whole image. */
    reach?: number;
    busy: boolean;
    message?: string;
    actions?: Snippet;
  }

  const { picture, colour, reach: given, ...plot }: Props = $props();

  const UNITS = Object.entries({ '°': 1, '′': 60, '″': 3600, mas: 3.6e6, µas: 3.6e9 });

  /** A tile's columns ascend, so they run from the west. */
  const tile = $derived.by((): Tile | undefined => {
    if (!picture) return undefined;
    const { image, size, cell } = picture;
    const edges = (first: number): Float64Array =>
      Float64Array.from({ length: size + 1 }, (_, at) => (first + at - 0.5) * cell);
    const values = image.slice();
    for (let row = 0; row < size; row++) values.subarray(row * size, (row + 1) * size).reverse();
    const flags = new Uint8Array(image.length);
    return { xEdges: edges(1 - size / 2), yEdges: edges(-size / 2), values, flags };
  });
  const reach = $derived(given ?? (picture ? (picture.size / 2 - 1) * picture.cell : 1));
  const [unit, perDegree] = $derived(
    UNITS.find(([, count]) => (reach / DEGREE) * count >= 2) ?? UNITS[UNITS.length - 1],
  );
  const unitSize = $derived(DEGREE / perDegree);
  const axis = (label: string): Axis => ({ label, unit, unitSize, range: [-reach, reach] });

  function readout(pointer: Pointer): string | undefined {
    const at = tile ? cellAt(tile, pointer) : -1;
    if (!tile || at < 0) return undefined;
    const [east, north] = [pointer.x, pointer.y].map((angle) => significant(angle / unitSize, 3));
    const value = significant(tile.values[at] / (colour.unitSize ?? 1));
    return `${east} ${unit} east · ${north} ${unit} north · ${value} ${colour.unit ?? ''}`;
  }

  function table(): Table {
    const { image = [], size = 0, cell = 0 } = picture ?? {};
    const offset = (pixels: number): number => (pixels * cell) / unitSize;
    return {
      columns: [axis('East'), axis('North'), colour].map(axisTitle),
      rows: Array.from(image, (value, at) => [
        offset(size / 2 - (at % size)),
        offset(Math.floor(at / size) - size / 2),
        value / (colour.unitSize ?? 1),
      ]),
    };
  }
</script>

<Heatmap
  {...plot}
  x={{ ...axis('East'), reversed: true }}
  y={axis('North')}
  equalAspect
  isSquare
  {tile}
  {colour}
  {readout}
  {table}
/>
