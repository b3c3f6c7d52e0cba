import { range as steps, ticks, tickStep } from 'd3-array';
import { powerOfTen, significant, withMinus } from '../notation/numbers.ts';
import { formatUtc, jdFromUnix, SECONDS_PER_DAY, unixFromJd } from '../notation/times.ts';
import type { Axis, Range, Tick } from './scales.ts';

function linearTicks([low, high]: Range, count: number, unitSize: number): Tick[] {
  const [from, to] = [low / unitSize, high / unitSize];
  const stepPower = Math.floor(Math.log10(tickStep(from, to, count)) + 1e-9);
  const power = Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
  const label = (value: number): string => {
    if (power >= -3 && power < 6) return value.toFixed(Math.min(20, Math.max(0, -stepPower)));
    return value === 0 ? '0' : value.toExponential(Math.min(20, Math.max(0, power - stepPower)));
  };
  return ticks(from, to, count).map((value) => ({
    value: value * unitSize,
    label: withMinus(label(value).replace('e+', 'e')),
  }));
}

export function wholeTicks([low, high]: Range, count: number): Tick[] {
  return ticks(low, high, count)
    .filter(Number.isInteger)
    .map((value) => ({ value, label: withMinus(String(value)) }));
}

function logTicks(range: Range, count: number, unitSize: number): Tick[] {
  const [from, to] = range.map((value) => Math.log10(value / unitSize));
  if (!(to - from >= 1)) return linearTicks(range, count, unitSize);
  const stride = Math.ceil((to - from) / count);
  const multiples = to - from < 2.2 ? (count >= 5 ? [1, 2, 5] : [1, 3]) : [1];
  const isPlain = from > -3.5 && to < 4.5;
  const label = (multiple: number, power: number): string => {
    if (isPlain) return significant(multiple * 10 ** power);
    return multiple === 1 ? powerOfTen(power) : `${multiple}×${powerOfTen(power)}`;
  };
  return steps(Math.floor(from / stride) * stride, to + 1, stride)
    .flatMap((power) =>
      multiples.map((multiple) => ({
        value: multiple * 10 ** power * unitSize,
        label: label(multiple, power),
      })),
    )
    .filter(({ value }) => value >= range[0] && value <= range[1]);
}

export function ticksOf(axis: Axis, range: Range, count: number): Tick[] {
  if (axis.ticks) return axis.ticks(range, count);
  return (axis.log ? logTicks : linearTicks)(range, count, axis.unitSize ?? 1);
}

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600];

function clockStep(seconds: number): number {
  if (seconds < 0.5) return Math.max(0.001, tickStep(0, seconds, 1));
  const days = Math.max(1, tickStep(0, seconds / SECONDS_PER_DAY, 1));
  return CLOCK_STEPS.find((step) => step >= seconds) ?? days * SECONDS_PER_DAY;
}

const DAY = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });

/** Round times of day along an axis of Julian dates. */
function utcTicks(range: Range, count: number): Tick[] {
  const [from, to] = range.map(unixFromJd);
  const step = clockStep((to - from) / (count + 0.5));
  const decimals = step < 1 ? Math.ceil(-Math.log10(step) - 1e-9) : 0;
  return steps(Math.ceil(from / step), Math.floor(to / step) + 1).map((multiple) => {
    const value = jdFromUnix(multiple * step);
    const [date, time] = formatUtc(value, decimals).split(' ');
    if (step >= 60 && time === '00:00:00') return { value, label: DAY.format(new Date(date)) };
    if (decimals > 0) return { value, label: `${time.slice(3).replace(':', 'm')}s` };
    return { value, label: step < 60 ? time : time.slice(0, 5) };
  });
}

export function utcAxis(range: Range): Axis {
  return { label: `UTC from ${formatUtc(range[0]).slice(0, 10)}`, range, ticks: utcTicks };
}

/** Round sidereal times along an axis of seconds, which may run past 24 h. */
export function siderealTicks([from, to]: Range, count: number): Tick[] {
  const step = clockStep((to - from) / (count + 0.5));
  return steps(Math.ceil(from / step), Math.floor(to / step) + 1).map((multiple) => {
    const clock = new Date(Math.round(1000 * multiple * step)).toISOString().slice(11, 23);
    const label = step < 1 ? clock.slice(3) : clock.slice(0, step < 60 ? 8 : 5);
    return { value: multiple * step, label };
  });
}

export function phaseAxis(): Axis {
  return {
    label: 'Phase',
    unit: '°',
    range: [-180, 180],
    ticks: (range, count) =>
      range[1] - range[0] < 270
        ? linearTicks(range, count, 1)
        : steps(-180, 181, 90)
            .filter((value) => value >= range[0] && value <= range[1])
            .map((value) => ({ value, label: significant(value) })),
  };
}

export const axisTitle = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);
