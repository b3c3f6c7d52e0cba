<!-- @component One quantity of a beam as seen from above, with zenith angle as the radius. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { BeamPicture } from '../../../../main/workbench/views/beam-pattern.view.ts';
  import { DEGREE, formatDegrees, wrapped } from '../../../notation/angles.ts';
  import { significant } from '../../../notation/numbers.ts';
  import type { Table } from '../../../plots/csv.ts';
  import type { ColourScale } from '../../../plots/frame.ts';
  import Heatmap from '../../../plots/Heatmap.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import type { Range } from '../../../plots/scales.ts';
  import { axisTitle } from '../../../plots/ticks.ts';

  interface Props {
    title: string;
    detail?: string;
    picture?: BeamPicture;
    values?: Float32Array;
    colour: ColourScale;
    busy: boolean;
    message?: string;
    actions?: Snippet;
  }

  const { picture, values, colour, ...panel }: Props = $props();

  const side = $derived(picture?.side ?? 0);
  const reach = $derived((picture?.reach ?? 1) / DEGREE);
  const range = $derived<Range>([-reach, reach]);
  const placeOf = (cell: number): number => reach * ((2 * cell) / side - 1);
  const tile = $derived.by(() => {
    const edges = new Float64Array(side + 1).map((_, cell) => placeOf(cell));
    return values && { xEdges: edges, yEdges: edges, values, flags: new Uint8Array(values.length) };
  });

  function readout({ x, y }: Pointer): string | undefined {
    const [column, row] = [x, y].map((degrees) => Math.floor(((degrees / reach + 1) * side) / 2));
    const value = Math.hypot(x, y) < reach ? values?.[row * side + column] : undefined;
    if (value === undefined || Number.isNaN(value)) return undefined;
    const place = `azimuth ${formatDegrees(wrapped(Math.atan2(x, y)))} · zenith angle ${significant(Math.hypot(x, y), 3)}°`;
    return `${place} · ${colour.label.toLowerCase()} ${significant(value)} ${colour.unit ?? ''}`;
  }

  function table(): Table {
    const rows = Array.from(values ?? [], (value, at) => [
      placeOf((at % side) + 0.5),
      placeOf(Math.floor(at / side) + 0.5),
      value,
    ]);
    return {
      columns: ['East (deg)', 'North (deg)', axisTitle(colour)],
      rows: rows.filter(([, , value]) => !Number.isNaN(value)),
    };
  }
</script>

<Heatmap
  {...panel}
  {tile}
  {colour}
  x={{ label: 'East of the zenith', unit: '°', range }}
  y={{ label: 'North', unit: '°', range }}
  equalAspect
  {readout}
  {table}
/>
