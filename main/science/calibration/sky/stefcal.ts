import { calibration } from '../../../../native/calibration.ts';
import { cellWidth, type MatrixSize } from '../model/sums.ts';
import { andersonMixer, relativeChange } from './anderson.ts';
import type { Freedom } from './gauge.ts';
import { degreeOf, type Network, solvablePart } from './network.ts';
import { alongTurn, bestTurn, between, turned } from './turns.ts';

export interface StefcalSettings {
  /** The relative change in the gains at which to stop. */
  convergence: number;
  maxIterations: number;
  leastBaselines: number;
  leastSnr: number;
}

/** One solution interval. */
export interface SkySolution {
  /** [antenna][element][real, imaginary] */
  gains: Float64Array;
  /** [antenna] */
  isSolved: Uint8Array;
  /** Per degree of freedom, and NaN without any. */
  chiSquared: number;
  antennaChiSquared: Float64Array;
  /** The relative change at each iteration. */
  changes: number[];
  isConverged: boolean;
  freedom: Freedom;
}

/** The sums of one interval, by baseline. */
interface Sums {
  /** As the kernel takes them. */
  products: Float64Array;
  /** Σ w |V|², Σ w |M|² and |Σ w tr V Mᴴ|² / Σ w |M|² */
  data: Float64Array;
  model: Float64Array;
  explained: Float64Array;
  samples: Float64Array;
}

/** Measures χ², after solving each antenna in turn if it `updates`. */
type Sweep = (gains: Float64Array, updates: boolean) => number;

/** A solution that still moves by more than this after its last iteration is flagged. */
const MOST_LAST_CHANGE = 1e-4;

/** Of Σ w |V|², below which χ² is rounding. */
const ROUNDING = 1e-13;

/** A turn that raises χ² by fewer variances is one that the data cannot see. */
const UNSEEN = 9;

/** Radians. A smaller turn is left to the mixing. */
const LEAST_TURN = 0.003;
const SWEEPS_AFTER_TURN = 4;
const SWEEPS_AFTER_NO_TURN = 25;

function gatherInterval(
  all: Float64Array,
  first: number,
  stride: number,
  size: MatrixSize,
  to: Sums,
): void {
  const [width, half] = [cellWidth(size) - 2, cellWidth(size) / 2 - 1];
  for (let baseline = 0, cell = first; baseline < to.data.length; baseline++, cell += stride) {
    for (let at = 0; at < width; at++) to.products[baseline * width + at] = all[cell + at];
    let [real, imaginary, power] = [0, 0, 0];
    for (let at = cell; at < cell + half; at += 2 * (size * size + 1)) {
      real += all[at];
      imaginary += all[at + 1];
      power += all[at + half];
    }
    to.model[baseline] = power;
    to.explained[baseline] = (real * real + imaginary * imaginary) / power;
    to.data[baseline] = all[cell + width];
    to.samples[baseline] = all[cell + width + 1];
  }
}

/** [antenna]: a quantity summed over its baselines. */
function byAntenna({ starts, links }: Network, values: Float64Array): Float64Array {
  const totals = new Float64Array(starts.length - 1);
  for (let antenna = 0; antenna < totals.length; antenna++) {
    for (let link = starts[antenna]; link < starts[antenna + 1]; link++)
      totals[antenna] += values[links[3 * link + 1]];
  }
  return totals;
}

const totalOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

/**
 * Only the strongest antenna starts with a gain, and the first sweep finds each of the others from
 * those before it. Phases then cannot wind around the array, however large the delays.
 */
function seed(network: Network, sums: Sums, size: MatrixSize, power: number): Float64Array {
  const strengths = byAntenna(network, sums.explained);
  const gains = new Float64Array(2 * size * size * strengths.length);
  const first = 2 * size * size * strengths.indexOf(Math.max(...strengths));
  const amplitude = (power / totalOf(byAntenna(network, sums.model))) ** 0.25;
  gains[first] = gains[first + 2 * size * size - 2] = amplitude;
  return gains;
}

/** The gains after the best turn, if that is a large one and lowers χ². */
function afterTurn(gains: Float64Array, sweep: Sweep, toBeat: number): Float64Array | undefined {
  const turn = bestTurn(gains, (trial) => sweep(trial, false));
  const result = turned(gains, turn);
  return Math.hypot(...turn.slice(1)) > LEAST_TURN && sweep(result, false) < toBeat
    ? result
    : undefined;
}

/** A mixture that raises χ² is dropped, for the plain sweep before it. */
function iterate(
  start: Float64Array,
  sweep: Sweep,
  slack: number,
  size: MatrixSize,
  { convergence, maxIterations }: StefcalSettings,
): { gains: Float64Array; changes: number[] } {
  const changes: number[] = [];
  let mix = andersonMixer();
  let [gains, trial, least, change, nextTurn] = [start, start, Infinity, Infinity, 2];
  while (changes.length < maxIterations && change >= convergence) {
    const result = trial.slice();
    const cost = sweep(result, true);
    if (cost <= least + slack || trial === gains) {
      change = relativeChange(trial, result);
      const mixed = mix(trial, result);
      [gains, least, trial] = [result, cost, size === 2 ? alongTurn(result, mixed) : mixed];
    } else {
      [trial, mix] = [gains, andersonMixer()];
    }
    changes.push(change);
    if (size === 1 || changes.length < nextTurn) continue;
    const better = afterTurn(gains, sweep, least - slack);
    if (better) [gains, trial, mix] = [better, better, andersonMixer()];
    nextTurn += better ? SWEEPS_AFTER_TURN : SWEEPS_AFTER_NO_TURN;
  }
  return { gains, changes };
}

function freedomOf(gains: Float64Array, sweep: Sweep, limit: number): Freedom {
  const isFree = (axis: number): boolean => sweep(turned(gains, between(0, axis)), false) <= limit;
  if (!isFree(1)) return 'phase';
  return isFree(2) ? 'unitary' : 'two phases';
}

function solveInterval(
  network: Network,
  sums: Sums,
  size: MatrixSize,
  settings: StefcalSettings,
): SkySolution {
  const [data, samples] = [byAntenna(network, sums.data), byAntenna(network, sums.samples)];
  const power = totalOf(data) / 2;
  const measured = new Float64Array(2 * data.length);
  const sweep: Sweep = (gains, updates) =>
    power +
    calibration().stefcalSweep(
      size,
      network.starts,
      network.links,
      sums.products,
      gains,
      measured,
      updates,
    );
  const start = seed(network, sums, size, 2 * power);
  sweep(start, true);
  const { gains, changes } = iterate(start, sweep, ROUNDING * power, size, settings);
  const unknowns = size * size * samples.filter((count) => count > 0).length - 0.5;
  const share = 1 - (2 * unknowns) / totalOf(samples);
  const cost = Math.max(0, sweep(gains, false));
  const chiSquared = share > 0 ? (2 * cost) / (share * totalOf(samples)) : NaN;
  const lastChange = changes[changes.length - 1];
  const isSolved = Uint8Array.from(data, (_, antenna) => {
    const own = gains.subarray(2 * size * size * antenna, 2 * size * size * (antenna + 1));
    const signal = leastPower(own) * measured[2 * antenna + 1];
    const isClear =
      signal > 0 && signal < Infinity && signal >= settings.leastSnr ** 2 * (chiSquared || 0);
    return Number(
      degreeOf(network, antenna) > 0 &&
        isClear &&
        lastChange < Math.max(settings.convergence, MOST_LAST_CHANGE),
    );
  });
  const antennaChiSquared = data.map((own, antenna) =>
    share > 0 ? Math.max(0, own + measured[2 * antenna]) / (share * samples[antenna]) : NaN,
  );
  const limit = cost + UNSEEN * (chiSquared || 0) + 100 * ROUNDING * power;
  const freedom = size === 2 ? freedomOf(gains, sweep, limit) : 'phase';
  return {
    gains,
    isSolved,
    chiSquared,
    antennaChiSquared,
    changes,
    isConverged: lastChange < settings.convergence,
    freedom,
  };
}

/** |g|² of an antenna's weaker feed. */
function leastPower(gain: Float64Array): number {
  const power = (parts: Float64Array): number => parts.reduce((sum, part) => sum + part * part, 0);
  return gain.length === 2
    ? power(gain)
    : Math.min(power(gain.subarray(0, 4)), power(gain.subarray(4)));
}

/**
 * Minimises χ² = Σ w ‖V₁₂ − J₁ M₁₂ J₂ᴴ‖² in each interval, or gives nothing for one that its data
 * do not determine.
 *
 * @param all [baseline][interval][cell]
 */
export function* solveIntervals(
  whole: Network,
  all: Float64Array,
  size: MatrixSize,
  [first, end, intervalCount]: [first: number, end: number, count: number],
  settings: StefcalSettings,
): Generator<SkySolution | undefined> {
  const width = cellWidth(size);
  const count = all.length / (width * intervalCount);
  const [data, model, explained, samples] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const sums = { products: new Float64Array(count * (width - 2)), data, model, explained, samples };
  const hasData = new Uint8Array(count);
  for (let interval = first; interval < end; interval++) {
    gatherInterval(all, width * interval, width * intervalCount, size, sums);
    for (let baseline = 0; baseline < count; baseline++)
      hasData[baseline] = Number(model[baseline] > 0);
    const network = solvablePart(whole, hasData, settings.leastBaselines);
    yield network.links.length > 0 ? solveInterval(network, sums, size, settings) : undefined;
  }
}
