import type { Outline } from '../../../main/workbench/views/outline.view.ts';
import type { Quantity } from '../../../main/workbench/views/waterfalls/reduction.ts';
import type { Option } from '../../controls/options.ts';
import { automaticLimits, type Tile } from '../../plots/cells.ts';
import type { ColourMap } from '../../plots/colour-maps.ts';
import type { ColourScale } from '../../plots/frame.ts';
import { phaseAxis } from '../../plots/ticks.ts';

export const QUANTITY_NAMES: Record<Quantity, string> = {
  amplitude: 'Amplitude',
  phase: 'Phase',
  real: 'Real part',
  imaginary: 'Imaginary part',
  count: 'Sample count',
  flags: 'Flags',
};

export const QUANTITY_OPTIONS = Object.entries(QUANTITY_NAMES).map(([value, label]) => ({
  value,
  label,
})) as Option<Quantity>[];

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

export const unitOf = (outline: Outline | undefined): string | undefined =>
  outline && { Jy: 'Jy', 'K str': 'K sr', uncalib: undefined }[outline.units];

function amplitudeColours(
  tile: Tile | undefined,
  scale: AmplitudeScale,
): Pick<ColourScale, 'range' | 'log' | 'map'> {
  const log = scale.log && Boolean(tile?.values.some((value) => value > 0));
  const [low, high] = tile ? automaticLimits(tile, log) : [0, 1];
  const [lowest, highest] = [scale.lowest, scale.highest].map((end) => (log ? end || null : end));
  const top = highest ?? (lowest !== null && lowest >= high ? 2 * lowest : high);
  const bottom = lowest ?? (low >= top ? top / 2 : low);
  return { range: [bottom, top], log, map: scale.map };
}

/** A signed part is centred on zero, and saturates in its strongest 4 %. */
function signedReach(tile: Tile | undefined): number {
  if (!tile) return 1;
  const [low] = automaticLimits(
    { ...tile, values: tile.values.map((value) => -Math.abs(value)) },
    false,
  );
  return -low || 1;
}

export function colourScaleOf(
  quantity: Quantity,
  tile: Tile | undefined,
  scale: AmplitudeScale,
  unit: string | undefined,
): ColourScale {
  const label = QUANTITY_NAMES[quantity];
  if (quantity === 'phase') return { ...phaseAxis(), map: 'cyclic' };
  if (quantity === 'amplitude') return { label, unit, ...amplitudeColours(tile, scale) };
  if (quantity === 'flags') return { label: 'Share flagged', range: [0, 1], map: 'cividis' };
  if (quantity === 'count') {
    const most = tile?.values.reduce((greatest, value) => (value > greatest ? value : greatest), 0);
    return { label, range: [0, most || 1], map: scale.map };
  }
  const reach = scale.highest ?? signedReach(tile);
  return { label, unit, range: [-reach, reach], map: 'diverging' };
}
