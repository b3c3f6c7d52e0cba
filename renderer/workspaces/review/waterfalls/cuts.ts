import type { Cut } from '../../../../main/workbench/views/cut.view.ts';
import type { Option } from '../../../controls/options.ts';
import { DEGREE } from '../../../notation/angles.ts';
import { QUANTITY_NAMES } from '../../../pictures/waterfall/colours.ts';
import type { Series } from '../../../plots/series.ts';
import { type Axis, rangeAround } from '../../../plots/scales.ts';
import { phaseAxis } from '../../../plots/ticks.ts';

export type CutQuantity = 'amplitude' | 'phase' | 'real' | 'imaginary' | 'parts' | 'count';

export const CUT_QUANTITIES: Option<CutQuantity>[] = [
  { value: 'amplitude', label: 'Amplitude' },
  { value: 'phase', label: 'Phase' },
  { value: 'parts', label: 'Real and imaginary' },
  { value: 'count', label: 'Sample count' },
];

export function seriesOf(cut: Cut, quantity: CutQuantity, ignoreFlags: boolean): Series[] {
  if (quantity === 'parts') {
    return [...seriesOf(cut, 'real', ignoreFlags), ...seriesOf(cut, 'imaginary', ignoreFlags)];
  }
  const { real, imaginary, counts } = cut;
  const values = {
    amplitude: () => real.map((part, at) => Math.hypot(part, imaginary[at])),
    phase: () => real.map((part, at) => Math.atan2(imaginary[at], part) / DEGREE),
    real: () => real,
    imaginary: () => imaginary,
    count: () => counts,
  }[quantity]();
  const flags = ignoreFlags ? undefined : cut.flags;
  return [{ name: quantity, values, flags, scattered: quantity === 'phase' }];
}

/** Flagged values set the range only when there are no others. */
export function cutAxis(
  series: Series[],
  quantity: CutQuantity,
  log: boolean,
  unit: string | undefined,
): Axis {
  if (quantity === 'phase') return { ...phaseAxis(), range: [-195, 195] };
  const all = series.map(({ values }) => Array.from(values));
  if (quantity === 'count')
    return { label: QUANTITY_NAMES.count, range: rangeAround([[0], ...all]) };
  const good = all.map((values, line) => values.filter((_, at) => !series[line].flags?.[at]));
  const shown = good.flat().some(Number.isFinite) ? good : all;
  const isLog = log && quantity === 'amplitude' && shown.flat().some((value) => value > 0);
  const label = quantity === 'parts' ? 'Visibility' : QUANTITY_NAMES[quantity];
  return { label, unit, log: isLog, range: rangeAround(shown, isLog) };
}
