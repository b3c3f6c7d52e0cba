import { extended } from '../../../native/extended.ts';
import type { DirectSum } from '../../../native/simulation.ts';
import { icrsToHorizon, type Observer } from '../astrometry/horizon.ts';
import { JONES_LENGTH } from '../beams/beam.ts';
import { TURN } from '../constants.ts';
import { gather, type Indices, indicesWhere } from '../numerics/indices.ts';
import { add, scale, sphericalAngles, subtract, vectorAt } from '../numerics/vectors.ts';
import { gatherRows } from '../sky/columns.ts';
import { tangentAxes } from '../sky/frames.ts';
import { isExtended, type Shapes, SIGMAS_PER_WIDTH } from '../sky/sky-model.ts';
import type { Piece } from './direct.ts';
import { addBeamPair, beamPairsOf, pairVectors, timesAdjoint } from './pairs.ts';

/** The step, in radians, either side of a component by which its axes are carried to the horizon. */
const STEP = 1e-4;

/**
 * Each component's apparent direction ŝ and its axes A and B, of length 2πσ, in east, north and up.
 * A lies at the position angle and B a right angle before it, which is WODEN's sense for shapelets.
 *
 * @returns [component][ŝ, A, B][3]
 */
function apparentGeometry(
  piece: Piece,
  { ellipses }: Shapes,
  observer: Observer,
  components: Indices,
): Float64Array {
  const probes = new Float64Array(15 * components.length);
  components.forEach((component, place) => {
    const centre = vectorAt(piece.icrs, component - piece.firstSource);
    const { longitude, latitude } = sphericalAngles(centre);
    const { north, east } = tangentAxes(longitude, latitude);
    probes.set(centre, 15 * place);
    [0, 2, -1, 1].forEach((quarters, probe) => {
      const angle = ellipses[3 * component + 2] + (quarters * TURN) / 4;
      const towards = add(scale(north, Math.cos(angle)), scale(east, Math.sin(angle)));
      const beside = add(scale(centre, Math.cos(STEP)), scale(towards, Math.sin(STEP)));
      probes.set(beside, 15 * place + 3 + 3 * probe);
    });
  });
  const seen = icrsToHorizon(observer, probes);
  const geometry = new Float64Array(9 * components.length);
  components.forEach((component, place) => {
    geometry.set(vectorAt(seen, 5 * place), 9 * place);
    for (const axis of [0, 1]) {
      const ahead = 5 * place + 1 + 2 * axis;
      const chord = subtract(vectorAt(seen, ahead), vectorAt(seen, ahead + 1));
      const sigma = ellipses[3 * component + axis] / SIGMAS_PER_WIDTH;
      geometry.set(scale(chord, (TURN * sigma) / (2 * Math.sin(STEP))), 9 * place + 3 + 3 * axis);
    }
  });
  return geometry;
}

/**
 * A sum for one time that leaves the points to `kernel` and adds the Gaussians and shapelets. Each
 * lies flat on the sky around its own centre, and has the beam of that centre.
 *
 * @param components those that the sum will be given, as indices into the whole sky
 */
export function withShapes(
  kernel: DirectSum,
  piece: Piece,
  observer: Observer,
  components: Indices,
): DirectSum {
  const { shapes, subarray } = piece;
  if (!shapes) return kernel;
  const wide = indicesWhere(components.length, (place) => isExtended(shapes, components[place]));
  if (wide.length === 0) return kernel;
  const points = indicesWhere(components.length, (place) => !isExtended(shapes, components[place]));
  const chosen = gather(components, wide);
  const geometry = apparentGeometry(piece, shapes, observer, chosen);
  const { starts, values } = shapes.shapelets
    ? gatherRows(shapes.shapelets, chosen)
    : { starts: new Int32Array(wide.length + 1), values: new Float64Array(3) };
  const { positions, pairs } = subarray;
  const baselines = pairVectors(positions, pairs);
  const groups =
    subarray.beams.length > 1 ? beamPairsOf(positions, pairs, subarray.beamOfAntenna) : [];
  const beamLength = JONES_LENGTH * components.length;
  const ofPoints = (matrices: Float64Array): Float64Array => {
    const kept = new Float64Array(subarray.beams.length * JONES_LENGTH * points.length);
    subarray.beams.forEach((_, beam) => {
      const own = gather(matrices.subarray(beam * beamLength), points, JONES_LENGTH);
      kept.set(own, beam * own.length);
    });
    return kept;
  };
  return {
    weighted(directions, wavelength, weights, count, sums) {
      if (points.length === 0) sums.fill(0);
      else
        kernel.weighted(
          gather(directions, points, 3),
          wavelength,
          gather(weights, points, count),
          count,
          sums,
        );
      extended().addExtended(
        baselines,
        wavelength,
        geometry,
        starts,
        values,
        gather(weights, wide, count),
        sums,
      );
    },
    withJones(directions, wavelength, beamOfAntenna, left, right, sums) {
      if (points.length === 0) sums.fill(0);
      else
        kernel.withJones(
          gather(directions, points, 3),
          wavelength,
          beamOfAntenna,
          ofPoints(left),
          ofPoints(right),
          sums,
        );
      const weights = new Float64Array(JONES_LENGTH * wide.length);
      const ofWide = (matrices: Float64Array, beam: number): Float64Array =>
        gather(matrices.subarray(beam * beamLength), wide, JONES_LENGTH);
      for (const group of groups) {
        timesAdjoint(ofWide(left, group.first), ofWide(right, group.second), weights);
        const parts = new Float64Array(2 * JONES_LENGTH * group.members.length);
        extended().addExtended(group.vectors, wavelength, geometry, starts, values, weights, parts);
        addBeamPair(group, parts, sums);
      }
    },
    release: () => kernel.release(),
  };
}
