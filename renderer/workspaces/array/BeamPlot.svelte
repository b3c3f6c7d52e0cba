<script lang="ts">
  import type { Design } from '../../../main/science/telescopes/design.ts';
  import type beamView from '../../../main/workbench/views/array-beam.view.ts';
  import { ARCSECOND, DEGREE, formatAngularSize } from '../../notation/angles.ts';
  import { counted, significant } from '../../notation/numbers.ts';
  import { cellAt, cellRows, type Tile } from '../../plots/cells.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import type { Axis } from '../../plots/scales.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { draft, looks } from './design.svelte.ts';

  const { design, direction }: { design: Design | undefined; direction: [number, number, number] } =
    $props();

  const UNITS = [
    { unit: '°', unitSize: DEGREE },
    { unit: '′', unitSize: 60 * ARCSECOND },
    { unit: '″', unitSize: ARCSECOND },
    { unit: 'mas', unitSize: 1e-3 * ARCSECOND },
    { unit: 'µas', unitSize: 1e-6 * ARCSECOND },
  ];

  const result = new ViewResult<typeof beamView>('array-beam', () => {
    const { hours, frequency } = draft.value;
    return design && { design, direction, hours, frequency, weighting: looks.value.weighting };
  });
  const beam = $derived(result.value);

  const tile = $derived.by((): Tile | undefined => {
    if (!beam) return undefined;
    const { image, size, cell } = beam;
    const edges = (first: number): Float64Array =>
      Float64Array.from({ length: size + 1 }, (_, at) => (first + at) * cell);
    return {
      xEdges: edges(0.5 - size / 2),
      yEdges: edges(-0.5 - size / 2),
      values: image.map((_, at) => image[at + size - 1 - 2 * (at % size)]),
      flags: new Uint8Array(image.length),
    };
  });
  const reach = $derived(beam ? (beam.cell * (beam.size - 1)) / 2 : DEGREE);
  const unit = $derived(UNITS.find(({ unitSize }) => reach > 2 * unitSize) ?? UNITS[4]);
  const axis = (label: string): Axis => ({ label, range: [-reach, reach], ...unit });
  const detail = $derived(
    beam &&
      [beam.majorArcsec, beam.minorArcsec]
        .map((width) => formatAngularSize(width * ARCSECOND))
        .join(' × '),
  );

  function readout(pointer: Pointer): string | undefined {
    const level = tile?.values[cellAt(tile, pointer)];
    if (!beam || level === undefined) return undefined;
    const sidelobe = `highest sidelobe ${significant(100 * beam.peakSidelobe, 2)} %`;
    return `Response ${significant(level, 3)} · beam ${detail} · ${sidelobe} · from ${counted(beam.timeCount, 'time')}`;
  }
</script>

<Heatmap
  title="Beam"
  {detail}
  {tile}
  x={{ ...axis('East'), reversed: true }}
  y={axis('North')}
  colour={{ label: 'Response', range: [-0.2, 1], map: 'inferno' }}
  equalAspect
  {readout}
  table={() => ({
    columns: ['North from (rad)', 'North to (rad)', 'East from (rad)', 'East to (rad)', 'Response'],
    rows: tile ? Array.from(cellRows(tile), (row) => row.slice(0, -1)) : [],
  })}
  busy={result.isBusy}
  message={result.error}
/>
