import { DEGREE, TURN } from '../constants.ts';
import { indicesWhere } from '../numerics/indices.ts';
import { seededRandom } from '../numerics/random.ts';
import { dot, unitVector } from '../numerics/vectors.ts';
import { allocateSky, isExtended, type SkyModel } from '../sky/sky-model.ts';
import { stokesAt } from '../sky/spectra.ts';
import type { Synthesis } from './performance.ts';
import { dirtyImage, planeSums, type SkyImage } from './plane-sums.ts';
import type { Planner } from './planner.ts';
import { imagingWeights } from './weighting.ts';

/** 1 Jy at the place of a target, for a plan that names no sky. */
export function unitSky(planner: Planner, source: number, seconds: number): SkyModel {
  const sky = allocateSky([planner.plan.targets[source].name]);
  const { raDeg, decDeg } = planner.icrsPlace(source, seconds);
  sky.ra[0] = raDeg * DEGREE;
  sky.dec[0] = decDeg * DEGREE;
  sky.stokes[0] = 1;
  sky.referenceFrequency[0] = planner.tuning.frequency;
  return sky;
}

export interface PreviewOptions {
  /** By default 256. */
  size?: number;
  /** Radians. By default the synthesized beam's. */
  cell?: number;
  /** Of the noise. */
  seed?: number;
}

/** A dirty image in Jy a beam. */
export interface Preview extends SkyImage {
  /** The components within an image's width of the centre, which are all that it shows. */
  componentCount: number;
}

interface Seen {
  index: number;
  l: number;
  m: number;
  /** Through a Gaussian primary beam. */
  flux: number;
}

function componentsNear(
  planner: Planner,
  source: number,
  seconds: number,
  sky: SkyModel,
  reach: number,
): Seen[] {
  const { raDeg, decDeg } = planner.icrsPlace(source, seconds);
  const [ra, dec] = [raDeg * DEGREE, decDeg * DEGREE];
  const axes = [unitVector(ra + TURN / 4, 0), unitVector(ra, dec + TURN / 4), unitVector(ra, dec)];
  const cosinesOf = (index: number): number[] =>
    axes.map((axis) => dot(axis, unitVector(sky.ra[index], sky.dec[index])));
  const near = indicesWhere(sky.ra.length, (index) => {
    if (Math.abs(sky.dec[index] - dec) > 3 * reach) return false;
    const [l, m, n] = cosinesOf(index);
    return n > 0 && Math.max(Math.abs(l), Math.abs(m)) < reach;
  });
  const { frequency, beamWidth } = planner.tuning;
  const stokes = stokesAt(sky, near, Float64Array.of(frequency));
  return Array.from(near, (index, at) => {
    const [l, m, n] = cosinesOf(index);
    const gain = 0.5 ** (((2 * Math.atan2(Math.hypot(l, m), n)) / beamWidth) ** 2);
    return { index, l, m, flux: gain * stokes[4 * at] };
  });
}

/** V = S exp(−π² (a² u′² + b² v′²) / (4 ln 2)) exp(2πi (u l + v m)), with u′ along the major axis. */
function addGaussian(
  uv: Float64Array,
  { l, m, flux }: Seen,
  ellipse: Float64Array,
  visibilities: Float64Array,
): void {
  const [major, minor, angle] = ellipse;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  for (let at = 0; at < uv.length; at += 2) {
    const along = major * (uv[at] * sin + uv[at + 1] * cos);
    const across = minor * (uv[at] * cos - uv[at + 1] * sin);
    const exponent = (Math.PI ** 2 * (along ** 2 + across ** 2)) / (4 * Math.LN2);
    if (exponent > 20) continue;
    const [amplitude, phase] = [flux * Math.exp(-exponent), TURN * (uv[at] * l + uv[at + 1] * m)];
    visibilities[at] += amplitude * Math.cos(phase);
    visibilities[at + 1] += amplitude * Math.sin(phase);
  }
}

/** Only this many, the brightest, keep their shapes. The rest are points. */
const MOST_GAUSSIANS = 50;

/** A sky about a target through the plan's uv coverage, weighting and noise, on a flat field. */
export function previewOf(
  planner: Planner,
  source: number,
  { coverage, beam, performance }: Synthesis,
  sky: SkyModel,
  { size = 256, cell = beam.cell, seed = 0 }: PreviewOptions = {},
): Preview {
  const seen = componentsNear(planner, source, coverage.seconds[0], sky, size * cell);
  const shaped = seen
    .filter(({ index }) => isExtended(sky, index))
    .sort((a, b) => Math.abs(b.flux) - Math.abs(a.flux))
    .slice(0, MOST_GAUSSIANS);
  const points = seen.filter((component) => !shaped.includes(component));
  const visibilities = planeSums(
    Float64Array.from(points.flatMap(({ l, m }) => [l, m])),
    Float64Array.from(points.flatMap(({ flux }) => [flux, 0])),
    coverage.uv.slice(),
    false,
  );
  for (const component of shaped) {
    const ellipse = sky.ellipses?.subarray(3 * component.index, 3 * component.index + 3);
    if (ellipse) addGaussian(coverage.uv, component, ellipse, visibilities);
  }
  const { weights } = imagingWeights(coverage, planner.plan);
  const total = coverage.weights.reduce((sum, weight) => sum + weight, 0);
  const naturalNoise = (performance.noiseJy ?? 0) / beam.noiseFactor;
  const random = seededRandom(seed);
  for (let at = 0; at < visibilities.length; at++) {
    const sigma = naturalNoise * Math.sqrt(total / coverage.weights[at >> 1]);
    visibilities[at] = weights[at >> 1] * (visibilities[at] + sigma * random.normal());
  }
  return { ...dirtyImage(coverage.uv, visibilities, size, cell), componentCount: seen.length };
}
