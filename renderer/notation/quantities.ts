import { type Notation, numberAndUnit, significant } from './numbers.ts';

/** Sizes in the base unit, ascending. */
type Units = Record<string, number>;

export interface Quantity extends Notation<number> {
  format(value: number, digits?: number): string;
}

/** A positive amount. `assumed` is the unit of a bare number. */
function quantity(units: Units, assumed: string, example: string, aliases: Units = {}): Quantity {
  const ascending = Object.entries(units);
  const spellings = Object.entries({ ...units, ...aliases });
  return {
    parse(text) {
      const [value, typed] = numberAndUnit(text) ?? [];
      const unit = (typed || assumed).toLowerCase();
      const size = spellings.find(([name]) => name.toLowerCase() === unit)?.[1];
      if (value !== undefined && value > 0 && size) return value * size;
      throw new Error(`Expected a positive amount, such as ${example}.`);
    },
    format(value, digits = 10) {
      const fitting = ascending.findLast(([, size]) => Math.abs(value) >= size);
      const [unit, size] = fitting ?? (value === 0 ? [assumed, 1] : ascending[0]);
      return `${significant(value / size, digits)} ${unit}`;
    },
  };
}

const HERTZ = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };

export const frequency = quantity(HERTZ, 'MHz', '150 MHz or 1.4 GHz');

export const duration = quantity({ s: 1, min: 60, h: 3600 }, 's', '10 s, 5 min or 2 h', {
  ms: 1e-3,
  sec: 1,
  m: 60,
  hr: 3600,
  d: 86_400,
});

export const length = quantity({ m: 1, km: 1e3 }, 'm', '14 m or 1.2 km', { cm: 0.01 });

export const spacing = quantity({ λ: 1, kλ: 1e3, Mλ: 1e6, Gλ: 1e9 }, 'λ', '50 λ');

const JANSKYS = { nJy: 1e-9, µJy: 1e-6, mJy: 1e-3, Jy: 1 };

export const flux = quantity(JANSKYS, 'Jy', '5 µJy or 400 Jy', { uJy: 1e-6, μJy: 1e-6, kJy: 1e3 });

export const bytes = quantity({ B: 1, kB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12 }, 'B', '500 MB');

/** The unit in which an axis of frequencies up to this one reads best. */
export function frequencyUnit(highest: number): { unit: string; unitSize: number } {
  return highest >= 3e9 ? { unit: 'GHz', unitSize: 1e9 } : { unit: 'MHz', unitSize: 1e6 };
}

const SPEED_OF_LIGHT = 299_792_458;

export const wavelengthAt = (hertz: number): number => SPEED_OF_LIGHT / hertz;

/** `100 MHz to 200 MHz`, or one of them if they read the same. */
export function span(ends: number[], format: (value: number) => string): string {
  return [...new Set(ends.map((end) => format(end)))].join(' to ');
}
