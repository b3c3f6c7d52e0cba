// The IAU's Stokes parameters refer to north and east on the sky. With fields as exp(−iωt), which
// the sign of our fringes implies, ⟨north east*⟩ = (U − iV) / 2 (Hamaker and Bregman 1996).

import { fillFeedJones, JONES_LENGTH, ROW_LENGTH } from '../beams/jones.ts';
import type { Feed } from '../telescopes/telescope.ts';
import { scratch } from './scratch.ts';

export const POLARIMETRIES = ['pyuvsim', 'iau'] as const;
export type Polarimetry = (typeof POLARIMETRIES)[number];

/**
 * pyuvsim turns a coherency to axes whose φ̂ runs from north to east, and gives it to beams whose
 * φ̂ runs the other way. Reversing φ̂ negates U and V.
 *
 * @param stokes [source][I, Q, U, V], changed in place
 */
export function reverseAzimuth(stokes: Float64Array): void {
  for (let at = 0; at < stokes.length; at += 4) {
    stokes[at + 2] = -stokes[at + 2];
    stokes[at + 3] = -stokes[at + 3];
  }
}

/** A feed responds as along · E(angle) + i across · E(angle + 90°). */
function handOf({ name }: Feed): [along: number, across: number] {
  if (name === 'x' || name === 'y') return [1, 0];
  return [Math.SQRT1_2, name === 'r' ? -Math.SQRT1_2 : Math.SQRT1_2];
}

/**
 * Gives an unpolarized pattern perfect feeds, whose directions are carried from the axis along
 * great circles (Ludwig's third definition).
 *
 * @param jones the pattern's own, with the field shared equally; changed in place
 */
export function fitPerfectFeeds(
  feeds: Feed[],
  directions: Float64Array,
  jones: Float64Array,
): void {
  const axes = scratch('feed axes', jones.length);
  fillFeedJones('ideal', feeds, directions, axes);
  feeds.forEach((feed, place) => {
    const [along, across] = handOf(feed);
    for (let to = ROW_LENGTH * place; to < jones.length; to += JONES_LENGTH) {
      const cos = Math.SQRT2 * jones[to] * axes[to];
      const sin = Math.SQRT2 * jones[to] * axes[to + 2];
      jones[to] = along * cos;
      jones[to + 1] = across * sin;
      jones[to + 2] = along * sin;
      jones[to + 3] = -across * cos;
    }
  });
}

/** Whether the feeds are a pair that unpolarized light leaves uncorrelated. */
export function areOrthogonal([first, second = first]: Feed[]): boolean {
  if (first.name === second.name) return false;
  return /[rl]/.test(first.name) || Math.abs(Math.cos(first.angle - second.angle)) < 1e-7;
}
