import { fitRedundantGains } from '../../../../native/redundant.ts';
import { TURN } from '../../constants.ts';
import { median } from '../../numerics/medians.ts';
import { nearestTurn } from '../../numerics/turns.ts';
import { medianAngle, resultant } from './angles.ts';
import { type Core, coreOf } from './core.ts';
import { bunched, withoutSlopes } from './degeneracies.ts';
import type { FrequencyGrid } from './frequency-grid.ts';
import { among, antennaWeights, type Graph, withoutLoners } from './graph.ts';
import { wrappedPhaseSolver } from './wrapped-phases.ts';

/** g = exp(2πi ν τ + i φ). Each array is [antenna], with NaN for an antenna that has no solution. */
export interface Firstcal {
  delays: Float64Array;
  offsets: Float64Array;
  /** 1 where φ is half a turn from that of most feeds, and otherwise 0. */
  rotations: Float64Array;
}

export interface FirstcalOutcome {
  /** [antenna] */
  hasData: Uint8Array;
  isSilent: Uint8Array;
  firstcal?: Firstcal;
}

/** An antenna is silent if its baselines correlate this much less often than the usual one's. */
const SILENT = 0.25;

/**
 * Offsets that bunch less than this, half turns aside, cannot tell a rotated feed. Of n random ones,
 * the degeneracies line up three, and the rest reach a resultant R with a chance of exp(−(n − 3) R²).
 */
const leastBunching = (count: number): number =>
  Math.max(0.5, Math.min(0.9, Math.sqrt(6 / Math.max(1, count - 3))));

const REFINEMENT = { maxIterations: 20, tolerance: 1e-10 };

function silentAntennas(graph: Graph, hasData: Float64Array, weights: Float64Array): Uint8Array {
  const tried = antennaWeights(graph, withoutLoners(graph, hasData));
  const heard = antennaWeights(graph, weights.map(Math.sign));
  const fractions = heard.map((count, antenna) => count / tried[antenna]);
  const least = SILENT * median(fractions);
  return Uint8Array.from(fractions, (fraction) => Number(fraction <= least));
}

/** Leaves out baselines whose measured slope is on another peak than the solution's. */
function withoutStrays(
  { ends, starts }: Graph,
  weights: Float64Array,
  measured: Float64Array,
  slopes: Float64Array,
  peakWidth: number,
): Float64Array {
  const kept = weights.slice();
  const left = measured.map((slope, at) => slope - slopes[ends[2 * at]] + slopes[ends[2 * at + 1]]);
  for (let group = 0; group + 1 < starts.length; group++) {
    const members: number[] = [];
    for (let at = starts[group]; at < starts[group + 1]; at++) if (kept[at] > 0) members.push(at);
    const usual = medianAngle(members.map((at) => left[at]));
    for (const at of members) if (Math.abs(nearestTurn(left[at] - usual)) > peakWidth) kept[at] = 0;
  }
  return kept;
}

/** Least squares on the unit circle, for several sets of angles as if they were channels. */
function refined(
  graph: Graph,
  weights: Float64Array,
  measured: Float64Array[],
  starts: Float64Array[],
): Float64Array[] {
  const channelCount = measured.length;
  const spectra = {
    channelCount,
    values: new Float64Array(2 * channelCount * weights.length),
    weights: new Float64Array(channelCount * weights.length),
  };
  const gains = new Float64Array(2 * channelCount * graph.antennaCount);
  const put = (target: Float64Array, at: number, angle: number): void => {
    target[2 * at] = Math.cos(angle);
    target[2 * at + 1] = Math.sin(angle);
  };
  measured.forEach((angles, set) => {
    angles.forEach((angle, baseline) => {
      spectra.weights[baseline * channelCount + set] = weights[baseline];
      put(spectra.values, baseline * channelCount + set, angle);
    });
    starts[set].forEach((angle, antenna) => put(gains, set * graph.antennaCount + antenna, angle));
  });
  fitRedundantGains(graph, spectra, gains, REFINEMENT);
  return starts.map((angles, set) =>
    angles.map((_, antenna) => {
      const at = 2 * (set * graph.antennaCount + antenna);
      return Math.atan2(gains[at + 1], gains[at]);
    }),
  );
}

/** The delays, and then the offsets at zero frequency, with no mean or slope across the array. */
function levelled(graph: Graph, core: Core, grid: FrequencyGrid, solved: Float64Array[]): Firstcal {
  const [slopes, phases] = solved.map((angles) => core.antennas.map((antenna) => angles[antenna]));
  const delays = withoutSlopes(core, bunched(graph, core, slopes)).map(
    (slope) => slope / (TURN * grid.spacing),
  );
  const atZero = phases.map((phase, place) => phase - TURN * grid.middle * delays[place]);
  const near = bunched(graph, core, atZero);
  const canTell = grid.cellCount > 1 && resultant(near, 2).length > leastBunching(near.length);
  const rotations = near.map((offset) => Number(canTell && Math.abs(offset) > Math.PI / 2));
  const upright = near.map((offset, place) => offset - Math.PI * rotations[place]);
  const offsets = withoutSlopes(core, upright).map((offset, place) =>
    nearestTurn(offset + Math.PI * rotations[place]),
  );
  const spread = (values: number[]): Float64Array => {
    const all = new Float64Array(graph.antennaCount).fill(NaN);
    core.antennas.forEach((antenna, place) => (all[antenna] = values[place]));
    return all;
  };
  return { delays: spread(delays), offsets: spread(offsets), rotations: spread(rotations) };
}

/**
 * Finds each antenna's delay and offset at one time.
 *
 * @param alignments from `alignRedundant`
 * @param hasData [baseline], 1 where any of its channels can be used
 */
export function solveFirstcal(
  graph: Graph,
  grid: FrequencyGrid,
  { alignments, hasData }: { alignments: Float64Array; hasData: Float64Array },
  maxSlopes: number,
): FirstcalOutcome {
  const [slopes, phases, significances] = [0, 1, 2].map((part) =>
    hasData.map((_, baseline) => alignments[3 * baseline + part]),
  );
  const isSilent = silentAntennas(graph, hasData, significances);
  const outcome = { isSilent, hasData: Uint8Array.from(antennaWeights(graph, hasData), Math.sign) };
  const heard = among(
    graph,
    significances,
    isSilent.map((silent) => 1 - silent),
  );
  const core = coreOf(graph, heard, maxSlopes);
  if (!core) return outcome;
  const weights = withoutLoners(graph, among(graph, heard, core.isMember));
  let solved = [slopes, phases].map(wrappedPhaseSolver(graph, weights));
  for (let round = 0; round < 2; round++) {
    const kept = withoutStrays(graph, weights, slopes, solved[0], TURN / grid.cellCount);
    solved = refined(graph, kept, [slopes, phases], solved);
    if (kept.every((weight, baseline) => weight === weights[baseline])) break;
  }
  return { ...outcome, firstcal: levelled(graph, core, grid, solved) };
}
