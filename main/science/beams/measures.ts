import { DEGREE, TURN } from '../constants.ts';
import { pixelArea } from '../numerics/healpix.ts';
import {
  add,
  cross,
  norm,
  scale,
  transform,
  transpose,
  type Vector3,
  vectorAt,
} from '../numerics/vectors.ts';
import { type Beam, beamPower, isUnpolarized } from './beam.ts';
import { evenAxis, gridDirections, gridReach, ringDirections } from './grids.ts';
import { type Pointing, pointingVector } from './pointed-gaussian.ts';
import { stencilOf } from './tabulated.ts';

/** Of the response to unpolarized power, P, scaled to 1 at its peak. */
export interface BeamMeasures {
  /** ∫ P dΩ */
  solidAngle: number;
  /** ∫ P² dΩ */
  squaredSolidAngle: number;
  /** The full width at half power: the mean of two cuts through the peak, at right angles. */
  halfPowerWidth: number;
  peak: Pointing & { power: number };
}

type Power = (directions: Float64Array) => Float64Array;

/** A model counts above the horizon, and a table wherever it has values. */
function powerOf(beam: Beam, frequency: number): Power {
  if (beam.kind !== 'tabulated') return (directions) => beamPower(beam, directions, frequency);
  const { aim } = stencilOf(beam);
  return (directions) => {
    const covered = directions.slice();
    const power = new Float64Array(directions.length / 3);
    const places: number[] = [];
    for (let at = 0; at < directions.length; at += 3) {
      if (!aim(directions[at], directions[at + 1], directions[at + 2])) continue;
      covered.copyWithin(3 * places.length, at, at + 3);
      places.push(at / 3);
    }
    const found = beamPower(beam, covered.subarray(0, 3 * places.length), frequency, -Infinity);
    places.forEach((place, at) => (power[place] = found[at]));
    return power;
  };
}

/** Two directions at right angles to an axis and each other. At the zenith they are east and north. */
function crosswise(axis: Vector3): [Vector3, Vector3] {
  const level = cross([0, 0, 1], axis);
  const first: Vector3 = norm(level) > 1e-3 ? level : cross([0, 1, 0], axis);
  const unit = scale(first, 1 / norm(first));
  return [unit, cross(axis, unit)];
}

function ringsAbout(axis: Vector3, angles: ArrayLike<number>, azimuthCount: number): Float64Array {
  const directions = ringDirections(angles, evenAxis(0, TURN / azimuthCount, azimuthCount));
  if (axis[2] === 1) return directions;
  const rotation = transpose([...crosswise(axis), axis]);
  for (let at = 0; 3 * at < directions.length; at++) {
    directions.set(transform(rotation, vectorAt(directions, at)), 3 * at);
  }
  return directions;
}

function brightest(power: Power, directions: Float64Array): { direction: Vector3; power: number } {
  const values = power(directions);
  const best = values.reduce(
    (most, value, at) => (value > values[most] * (1 + 1e-12) ? at : most),
    0,
  );
  return { direction: vectorAt(directions, best), power: values[best] };
}

/** The best of a coarse grid about an axis, then of ever smaller rings about the best so far. */
function findPeak(power: Power, axis: Vector3): { direction: Vector3; power: number } {
  let peak = brightest(power, ringsAbout(axis, evenAxis(0, 2 * DEGREE, 45), 90));
  for (let radius = DEGREE; radius > 1e-6; radius /= 2) {
    peak = brightest(power, ringsAbout(peak.direction, evenAxis(0, radius / 2, 5), 12));
  }
  return peak;
}

/** How far from the peak, towards a heading, the power first falls below a level. */
function distanceTo(level: number, power: Power, peak: Vector3, heading: Vector3): number {
  const firstBelow = (angles: number[]): number => {
    const path = angles.flatMap((angle) =>
      add(scale(peak, Math.cos(angle)), scale(heading, Math.sin(angle))),
    );
    return power(Float64Array.from(path)).findIndex((value) => value < level);
  };
  let angles = Array.from({ length: 400 }, (_, step) => Math.PI * 0.96 ** (399 - step));
  for (let round = 0; round < 5; round++) {
    const below = firstBelow(angles);
    if (below <= 0) return angles.at(below) ?? 0;
    angles = [...evenAxis(angles[below - 1], (angles[below] - angles[below - 1]) / 32, 33)];
  }
  return angles[16];
}

/** Where to sample a beam, and the solid angle of each sample. */
interface Quadrature {
  directions: Float64Array;
  weightOf: (sample: number) => number;
}

/** A HEALPix table's own pixels. Otherwise, two Gauss–Legendre rings to a band about the axis. */
function quadratureFor(beam: Beam, axis: Vector3, width: number): Quadrature {
  const grid = beam.kind === 'tabulated' ? beam.header.grid : undefined;
  if (grid?.kind === 'healpix') {
    return { directions: gridDirections(grid), weightOf: () => pixelArea(grid.nside) };
  }
  const reach = grid
    ? gridReach(grid)
    : Math.min(Math.PI / 2, beam.kind === 'pointed-gaussian' ? 8 * width : Infinity);
  const [azimuthCount, mostBands] = isUnpolarized(beam) ? [1, 200_000] : [240, 720];
  const bands = Math.min(mostBands, Math.max(90, Math.ceil((16 * reach) / width)));
  const band = reach / bands;
  const rings = new Float64Array(2 * bands).map(
    (_, ring) => band * ((ring >> 1) + 0.5 + ((ring % 2) - 0.5) / Math.sqrt(3)),
  );
  const weights = rings.map((angle) => (Math.sin(angle) * band * Math.PI) / azimuthCount);
  return {
    directions: ringsAbout(axis, rings, azimuthCount),
    weightOf: (sample) => weights[Math.floor(sample / azimuthCount)],
  };
}

export function measureBeam(beam: Beam, frequency: number): BeamMeasures {
  const power = powerOf(beam, frequency);
  const axis: Vector3 = beam.kind === 'pointed-gaussian' ? pointingVector(beam) : [0, 0, 1];
  const peak = findPeak(power, axis);
  const halfPowerWidth = crosswise(peak.direction)
    .flatMap((heading) => [heading, scale(heading, -1)])
    .reduce(
      (sum, heading) => sum + distanceTo(peak.power / 2, power, peak.direction, heading) / 2,
      0,
    );
  const { directions, weightOf } = quadratureFor(beam, axis, halfPowerWidth);
  const samples = power(directions);
  const greatest = samples.reduce((most, value) => Math.max(most, value), peak.power);
  const integral = (exponent: number): number =>
    samples.reduce(
      (sum, value, at) => sum + weightOf(at) * (value / (greatest || 1)) ** exponent,
      0,
    );
  const [east, north, up] = peak.direction;
  const across = Math.hypot(east, north);
  const azimuth = across > 1e-9 ? (Math.atan2(east, north) + TURN) % TURN : 0;
  return {
    solidAngle: integral(1),
    squaredSolidAngle: integral(2),
    halfPowerWidth,
    peak: { azimuth, elevation: Math.atan2(up, across), power: greatest },
  };
}
