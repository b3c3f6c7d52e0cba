import type { Outline } from '../../../../main/workbench/views/outline.view.ts';
import type { Measure } from '../../../../main/workbench/views/sweeps/measures.ts';
import type { Option } from '../../../controls/options.ts';
import { formatHours, TURN } from '../../../notation/angles.ts';
import { significant } from '../../../notation/numbers.ts';
import { frequencyUnit } from '../../../notation/quantities.ts';
import { formatUtc, SECONDS_PER_DAY } from '../../../notation/times.ts';
import { unitOf } from '../../../pictures/waterfall/colours.ts';
import { timeAxisOf } from '../../../pictures/waterfall/time-axis.ts';
import { type Axis, type Range, rangeAround } from '../../../plots/scales.ts';
import { axisTitle, phaseAxis, siderealTicks, wholeTicks } from '../../../plots/ticks.ts';

interface Description {
  label: string;
  /** `data` is the dataset's own, and `whole` is for what is numbered. */
  unit?: 'data' | 'm' | 'λ' | 'whole';
  allowsLog?: boolean;
}

const MEASURES: Record<Measure, Description> = {
  amplitude: { label: 'Amplitude', unit: 'data', allowsLog: true },
  phase: { label: 'Phase' },
  real: { label: 'Real part', unit: 'data' },
  imaginary: { label: 'Imaginary part', unit: 'data' },
  count: { label: 'Sample count', allowsLog: true },
  uvDistance: { label: 'uv distance', unit: 'm', allowsLog: true },
  uvDistanceWavelengths: { label: 'uv distance', unit: 'λ', allowsLog: true },
  u: { label: 'u', unit: 'm' },
  v: { label: 'v', unit: 'm' },
  w: { label: 'w', unit: 'm' },
  uWavelengths: { label: 'u', unit: 'λ' },
  vWavelengths: { label: 'v', unit: 'λ' },
  wWavelengths: { label: 'w', unit: 'λ' },
  time: { label: 'Time' },
  lst: { label: 'LST' },
  frequency: { label: 'Frequency', allowsLog: true },
  channel: { label: 'Channel', unit: 'whole' },
  antenna: { label: 'Antenna', unit: 'whole' },
  antenna1: { label: 'First antenna', unit: 'whole' },
  antenna2: { label: 'Second antenna', unit: 'whole' },
};

export const MEASURE_OPTIONS = Object.entries(MEASURES).map(([value, { label, unit }]) => ({
  value,
  label: unit === 'm' || unit === 'λ' ? `${label} (${unit})` : label,
})) as Option<Measure>[];

export const allowsLog = (measure: Measure): boolean => MEASURES[measure].allowsLog ?? false;
export const nameOf = (measure: Measure): string => MEASURES[measure].label;

/** A prefix that keeps the ticks to four digits. */
function prefixed(unit: 'm' | 'λ', range: Range): Pick<Axis, 'unit' | 'unitSize'> {
  const power = Math.floor(Math.log10(Math.max(...range.map(Math.abs)) / 10) / 3);
  const step = Math.max(0, Math.min(unit === 'm' ? 1 : 3, power));
  return { unit: ['', 'k', 'M', 'G'][step] + unit, unitSize: 1000 ** step };
}

/** @param ends the least and greatest value */
export function axisOf(
  measure: Measure,
  log: boolean,
  ends: ArrayLike<number>,
  outline: Outline | undefined,
): Axis {
  const { label, unit } = MEASURES[measure];
  const range = rangeAround([ends], log, 0.04);
  if (measure === 'time' && outline) return timeAxisOf(outline);
  if (measure === 'phase') return { ...phaseAxis(), range: [-190, 190] };
  if (measure === 'lst') return { label, range, ticks: siderealTicks };
  if (measure === 'frequency') return { label, range, log, ...frequencyUnit(range[1]) };
  if (unit === 'whole')
    return { label, range: [range[0] - 0.5, range[1] + 0.5], ticks: wholeTicks };
  if (unit === 'm' || unit === 'λ') return { label, range, log, ...prefixed(unit, range) };
  return { label, range, log, unit: unit && unitOf(outline) };
}

export function describeValue(measure: Measure, axis: Axis, value: number): string {
  if (measure === 'time') return `${formatUtc(value)} UTC`;
  if (measure === 'lst') return `LST ${formatHours((TURN * value) / SECONDS_PER_DAY, 0)}`;
  const shown =
    MEASURES[measure].unit === 'whole' ? Math.round(value) : value / (axis.unitSize ?? 1);
  return [axis.label, significant(shown, 5), axis.unit].filter(Boolean).join(' ');
}

/** Heads a column of the CSV, whose numbers have no prefix. */
export function columnOf(measure: Measure, axis: Axis): string {
  const { label, unit } = MEASURES[measure];
  const units: Partial<Record<Measure, string>> = { time: 'JD', lst: 's', frequency: 'Hz' };
  return axisTitle({ ...axis, label, unit: units[measure] ?? (axis.unitSize ? unit : axis.unit) });
}
