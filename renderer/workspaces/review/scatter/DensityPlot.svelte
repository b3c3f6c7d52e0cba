<!-- @component One measure against another, coloured by how many samples fall in each cell. -->
<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import type rangeView from '../../../../main/workbench/views/density-range.view.ts';
  import type densityView from '../../../../main/workbench/views/density.view.ts';
  import type { Measure } from '../../../../main/workbench/views/sweeps/measures.ts';
  import type { Shading } from '../../../../main/workbench/views/sweeps/shading.ts';
  import type { Sweep } from '../../../../main/workbench/views/sweeps/sweep.ts';
  import { counted } from '../../../notation/numbers.ts';
  import { cellAt, cellRows, type Tile } from '../../../plots/cells.ts';
  import type { Table } from '../../../plots/csv.ts';
  import Heatmap from '../../../plots/Heatmap.svelte';
  import type { Pointer, Viewport } from '../../../plots/plot.ts';
  import { type Axis, type Range, scaleOf, type Zoom } from '../../../plots/scales.ts';
  import type { Focus } from '../../../state/focus.svelte.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { addSums, SweepResult } from '../sweep-result.svelte.ts';
  import { axisOf, columnOf, describeValue, nameOf } from './measures.ts';

  interface Props {
    focus: Focus;
    sweep: Sweep | undefined;
    x: { measure: Measure; log: boolean };
    y: Props['x'];
    caption: string;
    zoom: Zoom;
  }

  let { focus, sweep, x, y, caption, zoom = $bindable() }: Props = $props();

  let viewport = $state.raw<Viewport>();
  const question = $derived(JSON.stringify([sweep, x, y]));
  const guess = new ViewResult<typeof rangeView>(
    'density-range',
    () => sweep && { ...sweep, x, y },
  );

  /** What a whole sweep found, where that lies outside the guess. */
  let found = $state.raw<{ question: string; extents: Float64Array }>();
  const [xAxis, yAxis] = $derived(
    [x, y].map(({ measure, log }, place) => {
      const sources = [guess.value, found?.question === question ? found : undefined];
      const ends = sources.flatMap((source) => [
        ...(source?.extents.subarray(2 * place, 2 * place + 2) ?? []),
      ]);
      return axisOf(measure, log, ends, focus.outline);
    }),
  );

  /** The fewer the points, the larger they are drawn. */
  function edgesOf(axis: Axis, range: Range, pixels: number, points: number): number[] {
    const side = (points > 100_000 ? 2 : points > 5000 ? 3 : 5) * (devicePixelRatio.current ?? 1);
    const count = Math.min(2046, Math.max(1, Math.floor(pixels / side)));
    const { toValue } = scaleOf(range, 0, count, axis);
    return Array.from({ length: count + 1 }, (_, edge) => toValue(edge));
  }

  function add(piece: Shading, earlier: Shading): void {
    addSums({ counts: piece.counts }, { counts: earlier.counts });
    piece.extents = piece.extents.map((end, at) =>
      Math[at % 2 ? 'max' : 'min'](end, earlier.extents[at]),
    );
  }

  const density = new SweepResult<typeof densityView>(
    'density',
    () => {
      const points = guess.current?.sampleCount;
      if (!sweep || !viewport || points === undefined) return undefined;
      return {
        ...sweep,
        x: { ...x, edges: edgesOf(xAxis, zoom.x ?? xAxis.range, viewport.width, points) },
        y: { ...y, edges: edgesOf(yAxis, zoom.y ?? yAxis.range, viewport.height, points) },
      };
    },
    add,
  );

  const isBusy = $derived(focus.isBusy || guess.isBusy || (!guess.error && density.isBusy));

  $effect(() => {
    const extents = density.value?.total.extents;
    if (isBusy || !extents || found?.question === question) return;
    const spills = [xAxis, yAxis].some(
      ({ range }, place) =>
        [x, y][place].measure !== 'time' &&
        (extents[2 * place] < range[0] || extents[2 * place + 1] > range[1]),
    );
    if (spills) found = { question, extents };
  });

  const picture = $derived.by(() => {
    const { asked, total } = density.value ?? {};
    if (!asked || !total || asked.x.measure !== x.measure || asked.y.measure !== y.measure)
      return undefined;
    const values = new Float32Array(total.counts.length);
    let [points, most] = [0, 0];
    for (let cell = 0; cell < values.length; cell++) {
      values[cell] = total.counts[cell] || NaN;
      points += total.counts[cell];
      most = Math.max(most, total.counts[cell]);
    }
    const [xEdges, yEdges] = [asked.x, asked.y].map(({ edges }) => Float64Array.from(edges));
    const tile: Tile = { xEdges, yEdges, values, flags: new Uint8Array(values.length) };
    return {
      tile,
      points,
      most,
      isEmpty: [0, 2].some((least) => total.extents[least] === Infinity),
    };
  });

  const message = $derived.by(() => {
    const fault = focus.error ?? guess.error ?? density.error;
    if (fault || !guess.value) return fault ?? 'Reading…';
    if (guess.value.sampleCount === 0)
      return 'This dataset has no such baselines. Choose others under Baselines.';
    if (isBusy || !picture?.isEmpty) return undefined;
    const faults = [
      !sweep?.ignoreFlags && 'flagged',
      (x.log || y.log) && 'zero on a logarithmic axis',
    ];
    return `Every sample is ${[...faults.filter(Boolean), 'not a number'].join(' or ')}.`;
  });

  function readout(pointer: Pointer): string {
    const count = picture?.tile.values[cellAt(picture.tile, pointer)] || 0;
    const place = [
      describeValue(x.measure, xAxis, pointer.x),
      describeValue(y.measure, yAxis, pointer.y),
    ];
    return [...place, counted(count, 'sample')].join(' · ');
  }

  function table(): Table {
    const edges = [columnOf(y.measure, yAxis), columnOf(x.measure, xAxis)].flatMap((name) => [
      `${name} from`,
      `${name} to`,
    ]);
    const rows = picture ? [...cellRows(picture.tile)].map((row) => row.slice(0, 5)) : [];
    return { columns: [...edges, 'Samples'], rows };
  }
</script>

<Heatmap
  title="Scatter"
  detail={[
    `${nameOf(y.measure)} against ${nameOf(x.measure).replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`,
    caption,
    picture && counted(picture.points, 'point'),
    density.remark,
  ]
    .filter(Boolean)
    .join(', ')}
  x={xAxis}
  y={yAxis}
  colour={{
    label: 'Samples in a cell',
    range: [1, Math.max(10, picture?.most ?? 0)],
    log: true,
    map: 'density',
  }}
  tile={picture?.tile}
  grid
  confine={false}
  bind:zoom
  busy={isBusy}
  {message}
  {readout}
  {table}
  onviewport={(seen) => (viewport = seen)}
/>
