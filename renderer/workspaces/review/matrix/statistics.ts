import type { MatrixSums } from '../../../../main/workbench/views/antenna-matrix.view.ts';
import type { Option } from '../../../controls/options.ts';
import { DEGREE } from '../../../notation/angles.ts';
import { type AmplitudeScale, colourScaleOf } from '../../../pictures/waterfall/colours.ts';
import type { Tile } from '../../../plots/cells.ts';
import type { ColourScale } from '../../../plots/frame.ts';
import type { Statistic } from './settings.ts';

export const STATISTICS: Option<Statistic>[] = [
  { value: 'amplitude', label: 'Mean amplitude' },
  { value: 'phase', label: 'Phase of the mean' },
  { value: 'coherence', label: 'Coherence' },
  { value: 'flags', label: 'Share flagged' },
];

/** Coherence is |Σ V| / Σ |V|. */
function valueOf(
  { amplitude, real, imaginary, good, all }: MatrixSums,
  statistic: Statistic,
  cell: number,
): number {
  if (statistic === 'flags') return 1 - good[cell] / all[cell];
  if (good[cell] === 0) return NaN;
  if (statistic === 'amplitude') return amplitude[cell] / good[cell];
  if (statistic === 'phase') return Math.atan2(imaginary[cell], real[cell]) / DEGREE;
  return Math.hypot(real[cell], imaginary[cell]) / amplitude[cell] || 0;
}

/** Each antenna's cell is centred on its place among them. */
export function matrixTile(sums: MatrixSums, statistic: Statistic): Tile {
  const edges = Float64Array.from(
    { length: Math.sqrt(sums.all.length) + 1 },
    (_, edge) => edge - 0.5,
  );
  return {
    xEdges: edges,
    yEdges: edges,
    values: sums.all.map((_, cell) => valueOf(sums, statistic, cell)),
    flags: Uint8Array.from(sums.all, (all, cell) =>
      Number(statistic !== 'flags' && all > 0 && sums.good[cell] === 0),
    ),
  };
}

/** The autocorrelations are far stronger than the rest, so they set the limits only when alone. */
export function matrixColours(
  tile: Tile | undefined,
  statistic: Statistic,
  scale: AmplitudeScale,
  unit: string | undefined,
): ColourScale {
  const crosses = tile && {
    ...tile,
    values: tile.values.map((value, cell) => (cell % tile.xEdges.length === 0 ? NaN : value)),
  };
  const shown = crosses?.values.some(Number.isFinite) ? crosses : tile;
  if (statistic !== 'coherence') return colourScaleOf(statistic, shown, scale, unit);
  const linear = { map: scale.map, log: false, lowest: 0, highest: null };
  return { ...colourScaleOf('amplitude', shown, linear, undefined), label: 'Coherence' };
}
