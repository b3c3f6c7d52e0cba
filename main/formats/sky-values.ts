import { describePlace, InputError, type Place, type Warn } from '../science/errors.ts';
import type { Rule } from './text/fields.ts';

/** Beyond this, the Gaussian that starts a shapelet's recurrence underflows. */
const HIGHEST_ORDER = 500;

/** What the numbers of a catalogue must be, whatever its format. */
export const SKY_VALUES = {
  ra: {
    expected: 'a right ascension within ±360°',
    accepts: (degrees) => Math.abs(degrees) <= 360,
  },
  hours: {
    expected: 'a right ascension within ±24 hours',
    accepts: (hours) => Math.abs(hours) <= 24,
  },
  dec: { expected: 'a declination within ±90°', accepts: (degrees) => Math.abs(degrees) <= 90 },
  flux: { expected: 'a flux density' },
  frequency: { expected: 'a frequency above zero', accepts: (hertz) => hertz > 0 },
  index: { expected: 'a spectral index' },
  curvature: { expected: 'a curvature' },
  rm: { expected: 'a rotation measure' },
  width: { expected: 'a width of zero or more', accepts: (width) => width >= 0 },
  angle: { expected: 'a position angle' },
  order: {
    expected: `a shapelet's order, a whole number up to ${HIGHEST_ORDER}`,
    accepts: (order) => Number.isInteger(order) && order <= HIGHEST_ORDER,
  },
  coefficient: { expected: "a shapelet's coefficient, a number" },
} satisfies Record<string, Rule>;

/** Gives a function that warns of the first shapelet with a negative order. */
export function orderWatcher(warn: Warn): (shapelet: number[] | undefined, place: Place) => void {
  let hasWarned = false;
  return (shapelet, place) => {
    if (hasWarned || !shapelet?.some((value, at) => at % 3 < 2 && value < 0)) return;
    hasWarned = true;
    warn(
      `${describePlace(place)}: a shapelet term of negative order has no basis function, and adds nothing.`,
    );
  };
}

/** @param entries [ν, I, Q, U, V] */
export function requireDistinctFrequencies(entries: number[][], place: Place): void {
  if (new Set(entries.map(([frequency]) => frequency)).size === entries.length) return;
  throw new InputError('two fluxes of this component have the same frequency. Keep one.', place);
}

/** For formats that name only sources. The first component has its source's name. */
export const componentName = (source: string, place: number): string =>
  place === 0 ? source : `${source}_C${String(place).padStart(3, '0')}`;
