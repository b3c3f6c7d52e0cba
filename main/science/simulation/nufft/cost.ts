import { SPEED_OF_LIGHT } from '../../constants.ts';
import { extent } from '../../numerics/indices.ts';
import { add, norm, scale, subtract, unitVector, type Vector3 } from '../../numerics/vectors.ts';
import type { SkyModel } from '../../sky/sky-model.ts';
import type { Workload } from '../cost.ts';
import { weightCount } from '../direct.ts';
import { pairVectors } from '../pairs.ts';
import { subarrayOf } from '../pieces.ts';
import { type Frame, framesOf } from './frames.ts';
import { type NufftSettings, planSlice } from './plan.ts';

const SAMPLED_SOURCES = 100;
const JONES_WEIGHTS = 8;

/** Aberration stretches a field by less than this. */
const STRETCH = 1.001;

/** How far the unit vectors stray from a point among them, or 1 if it is more. */
function skyRadius({ ra, dec }: SkyModel): number {
  const step = Math.ceil(ra.length / SAMPLED_SOURCES);
  let sum: Vector3 = [0, 0, 0];
  for (let at = 0; at < ra.length; at += step) sum = add(sum, unitVector(ra[at], dec[at]));
  const middle = scale(sum, 1 / Math.ceil(ra.length / step));
  let radius = 0;
  for (let at = 0; at < ra.length && radius < 1; at++) {
    radius = Math.max(radius, STRETCH * norm(subtract(unitVector(ra[at], dec[at]), middle)));
  }
  return Math.min(1, radius);
}

/**
 * Gives the seconds and bytes that the transforms of one time and channel take, for some baselines
 * and sources that are up. It takes the highest channel, and the sky to be wherever is dearest.
 */
export function transformCost(
  workload: Workload,
  settings: NufftSettings,
): (baselines: number, sources: number) => { seconds: number; bytes: number } {
  const { sky, channels } = workload;
  const all = { start: 0, end: workload.baselines.length };
  const { positions, pairs, beams } = subarrayOf(workload, all);
  const frames = framesOf(pairVectors(positions, pairs));
  const radius = skyRadius(sky);
  // Above the horizon, e·ŝ runs from minus the cosine of e's elevation to 1.
  const halfRanges = ({ axes }: Frame): number[] =>
    axes.map(([east, north]) => Math.min(radius, (1 + Math.hypot(east, north)) / 2));
  const fixed = {
    wavelength: SPEED_OF_LIGHT / extent(channels.frequency)[1],
    weightCount: weightCount(beams, workload.isPolarized) ?? JONES_WEIGHTS,
    halfRanges,
  };
  return (baselines, sourceCount) => {
    const beamPairs = Math.min(baselines, (beams.length * (beams.length + 1)) / 2);
    const size = { ...fixed, sourceCount, baselineCount: baselines / beamPairs };
    const { seconds, bytes } = planSlice(frames, size, settings);
    return { seconds: beamPairs * seconds, bytes };
  };
}
