import { InputError } from '../../errors.ts';
import { meanPosition, norm, subtract } from '../../numerics/vectors.ts';
import type { Telescope } from '../../telescopes/telescope.ts';
import { listed } from '../../visibilities/selection.ts';
import { positionFinder } from '../../visibilities/uvw.ts';

/** How many solutions each antenna has, for one feed. */
export interface Coverage {
  feed: string;
  counts: Float64Array;
}

/** HERA Memo 45's choice. */
const HERA_REFERENCE = 53;

/** An antenna with less than this share of the best one's solutions is dead. */
const LEAST_ALIVE = 0.1;

/** Antennas within this share of the best are as good, so that a night's files choose alike. */
const AS_COMPLETE = 0.95;

/** Refuses a reference that there are no data of. */
export function requireReferenceAmong(antennas: Int32Array, reference?: number): void {
  if (reference === undefined || antennas.includes(reference)) return;
  throw new InputError(
    `the reference antenna ${reference} is not among the antennas (${listed(antennas)}). ` +
      'Name one of them, or leave --reference-antenna out.',
  );
}

/**
 * Places among `antennas`, the best reference first: the one asked for, then those with the most
 * solutions, nearest the centre. A dead one that was asked for is refused.
 */
export function rankReferences(
  telescope: Telescope,
  antennas: Int32Array,
  coverages: Coverage[],
  asked?: number,
): number[] {
  const shares = coverages
    .map(({ feed, counts }) => ({ feed, counts, most: Math.max(...counts) }))
    .filter(({ most }) => most > 0);
  const completeness = (place: number): number =>
    Math.min(AS_COMPLETE, ...shares.map(({ counts, most }) => counts[place] / most));
  const positions = Array.from(antennas, positionFinder(telescope));
  const centre = meanPosition(positions);
  const isHera = telescope.name.toUpperCase() === 'HERA';
  // In whole centimetres, so that rounding does not decide between antennas on one ring.
  const remoteness = (place: number): number =>
    isHera && antennas[place] === HERA_REFERENCE
      ? -1
      : Math.round(100 * norm(subtract(positions[place], centre)));
  const ranked = [...antennas.keys()].sort(
    (a, b) => completeness(b) - completeness(a) || remoteness(a) - remoteness(b),
  );
  if (asked === undefined) return ranked;
  requireReferenceAmong(antennas, asked);
  const place = antennas.indexOf(asked);
  const dead = shares.find(({ counts, most }) => counts[place] < LEAST_ALIVE * most);
  if (!dead) return [place, ...ranked.filter((other) => other !== place)];
  throw new InputError(
    `the reference antenna ${asked} is dead: its ${dead.feed} feed is flagged or without signal, with ` +
      `${dead.counts[place]} solutions where others have ${dead.most}. Name another, such as ${antennas[ranked[0]]}.`,
  );
}
