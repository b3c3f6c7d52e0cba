<!-- @component Each redundant group at its baseline vector, coloured by how many baselines it has. -->
<script lang="ts">
  import { group, range, sum } from 'd3-array';
  import type groupsView from '../../../main/workbench/views/array-groups.view.ts';
  import { counted } from '../../notation/numbers.ts';
  import { length } from '../../notation/quantities.ts';
  import { colourOnMap } from '../../plots/colour-maps.ts';
  import type { Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import { nearestPoint, rangeAround, type Scales } from '../../plots/scales.ts';
  import type { ViewResult } from '../../state/view-result.svelte.ts';

  interface Props {
    groups: ViewResult<typeof groupsView>;
    /** Told the baselines of the group under the pointer. */
    onhover: (members: ArrayLike<number>) => void;
  }

  const { groups, onhover }: Props = $props();

  /** Beyond this many, groups of one baseline are thinned. */
  const MOST_DRAWN = 6000;

  const NONE = { east: [], north: [], sizes: new Int32Array(), members: new Int32Array() };
  const { east, north, sizes, members } = $derived(groups.value ?? NONE);
  const stride = $derived(Math.ceil(sizes.length / MOST_DRAWN));
  const drawn = $derived(range(sizes.length).filter((at) => sizes[at] > 1 || at % stride === 0));
  const largest = $derived(sizes.at(0) ?? 0);
  const [eastRange, northRange] = $derived(
    [east, north].map((values) => rangeAround([values, [0]])),
  );
  const unit = $derived(eastRange[1] > 3000 ? { unit: 'km', unitSize: 1000 } : { unit: 'm' });

  const pixelsOf = (some: number[], { x, y }: Scales): number[] =>
    some.flatMap((at) => [x.toPixel(east[at]), y.toPixel(north[at])]);

  function draw(painter: Painter, scales: Scales): void {
    const radius = Math.max(1, Math.min(3.5, 30 / Math.sqrt(drawn.length)));
    for (const [size, some] of [...group(drawn, (at) => sizes[at])].reverse()) {
      const fill =
        size > 1 ? colourOnMap('viridis', size / largest, painter.palette) : painter.palette.axis;
      painter.dots(pixelsOf(some, scales), radius, { fill });
    }
  }

  const groupUnder = (pointer?: Pointer): number | undefined =>
    pointer && drawn[nearestPoint(pixelsOf(drawn, pointer.scales), pointer.pixel, 8)];

  function hover(pointer?: Pointer): void {
    const at = groupUnder(pointer);
    if (at === undefined) return onhover(NONE.members);
    const start = sum(sizes.subarray(0, at));
    onhover(members.subarray(2 * start, 2 * (start + sizes[at])));
  }

  function readout(pointer: Pointer): string | undefined {
    const at = groupUnder(pointer);
    if (at === undefined) return undefined;
    return `east ${length.format(east[at], 4)} · north ${length.format(north[at], 4)} · ${counted(sizes[at], 'baseline')}`;
  }
</script>

<Plot
  title="Redundancy"
  detail={groups.value && counted(sizes.length, 'group')}
  x={{ label: 'East', range: eastRange, ...unit }}
  y={{ label: 'North', range: northRange, ...unit }}
  colour={largest > 1 ? { label: 'Baselines', range: [0, largest], map: 'viridis' } : undefined}
  equalAspect
  {draw}
  {readout}
  onhover={hover}
  table={() => ({
    columns: ['East (m)', 'North (m)', 'Baselines'],
    rows: Array.from(sizes, (size, at) => [east[at], north[at], size]),
  })}
  busy={groups.isBusy}
  message={groups.error}
/>
