// Plans hold ISO 8601 in UTC. Pictures count in Unix seconds.
import type { Period, Span } from '../../../main/science/planning/spans.ts';
import { duration } from '../../notation/quantities.ts';
import { jdFromUnix, SIDEREAL_DAY, unixFromJd } from '../../notation/times.ts';
import type { Axis, Range, Tick } from '../../plots/scales.ts';
import { siderealTicks, ticksOf, utcAxis } from '../../plots/ticks.ts';

export type ClockName = 'utc' | 'local' | 'lst';

export const secondsOf = (iso: string): number => Date.parse(iso) / 1000;

export const isoOf = (seconds: number): string =>
  new Date(1000 * Math.round(seconds)).toISOString().replace('.000', '');

export const spanOf = ({ start, end }: Period): Span => ({
  start: secondsOf(start),
  end: secondsOf(end),
});

export const periodOf = (start: number, end: number): Period => ({
  start: isoOf(start),
  end: isoOf(end),
});

export const shifted = ({ start, end }: Period, seconds: number): Period =>
  periodOf(secondsOf(start) + seconds, secondsOf(end) + seconds);

export const roundTo = (value: number, step: number): number => step * Math.round(value / step);

export const formatLength = (seconds: number): string => duration.format(seconds, 3);

/** With fewer, a narrow plot of a day would mark only midnight. */
const FEWEST_TICKS = 5;

/** Reads instants as UTC, as the time of a zone or as local sidereal time. */
export class Clock {
  readonly label: string;
  readonly #name: ClockName;
  readonly #zone: Intl.DateTimeFormat;
  readonly #siderealZero: number;

  /** @param known an instant and its sidereal time in hours */
  constructor(name: ClockName, timeZone = 'UTC', known = [0, 0]) {
    this.#name = name;
    this.label = { utc: 'UTC', local: `Time in ${timeZone}`, lst: 'LST' }[name];
    this.#zone = new Intl.DateTimeFormat('sv-SE', {
      timeZone,
      dateStyle: 'short',
      timeStyle: 'medium',
    });
    this.#siderealZero = known[0] - 3600 * known[1] * SIDEREAL_DAY;
  }

  /** What the clock shows, in seconds. */
  #reading(seconds: number): number {
    if (this.#name === 'lst') return (seconds - this.#siderealZero) / SIDEREAL_DAY;
    if (this.#name === 'utc') return seconds;
    const whole = Math.floor(seconds);
    return seconds - whole + secondsOf(`${this.#zone.format(1000 * whole).replace(' ', 'T')}Z`);
  }

  /** As `19:56:23`. */
  time(seconds: number): string {
    return isoOf(this.#reading(seconds)).slice(11, 19);
  }

  /** With its date, if the clock keeps one. */
  full(seconds: number): string {
    if (this.#name === 'lst') return `LST ${this.time(seconds)}`;
    return isoOf(this.#reading(seconds)).slice(0, 19).replace('T', ' ');
  }

  axis(range: Range): Axis {
    return {
      label: this.label,
      range,
      ticks: (shown, count) => this.#ticks(shown, Math.max(FEWEST_TICKS, count)),
    };
  }

  #ticks([from, to]: Range, count: number): Tick[] {
    if (this.#name === 'lst') {
      return siderealTicks([this.#reading(from), this.#reading(to)], count).map(
        ({ value, label }) => ({ value: this.#siderealZero + value * SIDEREAL_DAY, label }),
      );
    }
    const days: Range = [jdFromUnix(this.#reading(from)), jdFromUnix(this.#reading(to))];
    const offsetAt = (seconds: number): number => this.#reading(seconds) - seconds;
    return ticksOf(utcAxis(days), days, count).map(({ value, label }) => {
      const reading = unixFromJd(value);
      return { value: reading - offsetAt(reading - offsetAt(from)), label };
    });
  }
}
