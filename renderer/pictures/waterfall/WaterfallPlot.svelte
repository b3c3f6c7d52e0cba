<script lang="ts" module>
  import type { ColourMap } from '../../plots/colour-maps.ts';

  export interface AmplitudeScale {
    map: ColourMap;
    log: boolean;
    /** Null follows the data in view. */
    lowest: number | null;
    highest: number | null;
  }

  export const AMPLITUDE_SCALE: AmplitudeScale = {
    map: 'viridis',
    log: true,
    lowest: null,
    highest: null,
  };
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { automaticLimits, type Tile } from '../../plots/cells.ts';
  import type { Cell, Table } from '../../plots/csv.ts';
  import type { ColourScale } from '../../plots/frame.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Zoom } from '../../plots/scales.ts';
  import { axisTitle, phaseAxis } from '../../plots/ticks.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import type { WaterfallScene } from './scene.svelte.ts';

  interface Props {
    scene: WaterfallScene;
    quantity: 'amplitude' | 'phase';
    scale?: AmplitudeScale;
    zoom?: Zoom;
    /** Only one of the plots that share a scene says what is in view. */
    follows?: boolean;
    actions?: Snippet;
  }

  let {
    scene,
    quantity,
    scale = AMPLITUDE_SCALE,
    zoom = $bindable({}),
    follows,
    actions,
  }: Props = $props();

  const { focus } = $derived(scene);
  const tile = $derived.by((): Tile | undefined => {
    if (!scene.tile.value) return undefined;
    const { frequencyEdges, timeEdges, amplitude, phaseDeg, flags } = scene.tile.value;
    const values = quantity === 'phase' ? phaseDeg : amplitude;
    return { xEdges: frequencyEdges, yEdges: timeEdges, values, flags };
  });

  const isAllFlagged = $derived(tile?.flags.some(Boolean) && tile.values.every(Number.isNaN));

  const colour = $derived.by((): ColourScale => {
    if (quantity === 'phase') return { ...phaseAxis(), map: 'cyclic' };
    const log = scale.log && Boolean(tile?.values.some((value) => value > 0));
    const [low, high] = tile ? automaticLimits(tile, log) : [0, 1];
    const [lowest, highest] = [scale.lowest, scale.highest].map((end) => (log ? end || null : end));
    const top = highest ?? (lowest !== null && lowest >= high ? 2 * lowest : high);
    const bottom = lowest ?? (low >= top ? top / 2 : low);
    return { label: 'Amplitude', unit: scene.unit, range: [bottom, top], log, map: scale.map };
  });

  function* cells({ xEdges, yEdges, values, flags }: Tile): Generator<Cell[]> {
    const columns = xEdges.length - 1;
    for (let cell = 0; cell < values.length; cell++) {
      if (Number.isNaN(values[cell]) && !flags[cell]) continue;
      const [row, column] = [Math.floor(cell / columns), cell % columns];
      yield [
        ...yEdges.subarray(row, row + 2),
        ...xEdges.subarray(column, column + 2),
        values[cell],
        flags[cell],
      ];
    }
  }

  function table(): Table {
    const edges = ['From (JD)', 'To (JD)', 'From (Hz)', 'To (Hz)'];
    return { columns: [...edges, axisTitle(colour), 'Flagged'], rows: tile ? cells(tile) : [] };
  }
</script>

<Heatmap
  title={colour.label}
  detail={isAllFlagged ? `${scene.caption}, all flagged` : scene.caption}
  x={scene.frequencyAxis}
  y={{ ...scene.timeAxis, reversed: true }}
  {colour}
  {tile}
  {table}
  {actions}
  bind:zoom
  cursor={{ x: focus.frequency, y: focus.timeJd }}
  busy={focus.isBusy || scene.tile.isBusy}
  message={focus.error ?? scene.tile.error ?? (focus.outline ? undefined : 'Reading…')}
  readout={() => scene.readout}
  onviewport={follows ? undefined : (viewport) => (scene.viewport = viewport)}
  onhover={(pointer) => (scene.pointer = pointer)}
  onpick={({ x, y }) => selection.set({ frequency: x, timeJd: y })}
  onstep={([right, down]) => focus.step(down, right)}
/>
