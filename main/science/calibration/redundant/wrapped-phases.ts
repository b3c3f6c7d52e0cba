import { nearestTurn } from '../../numerics/turns.ts';
import { membersOf } from '../../visibilities/groups.ts';
import { medianAngle } from './angles.ts';
import type { Graph } from './graph.ts';
import { dependenceOf, growthOf } from './growth.ts';

/** Σ times[seed] · phase[seed] = angle, give or take whole turns. */
interface Congruence {
  times: number[];
  angle: number;
}

/** Euclid's algorithm on whole rows, since an angle may be multiplied but not divided. */
function solveCongruences(congruences: Congruence[], seedCount: number): number[] {
  const none: Congruence = { times: new Array<number>(seedCount).fill(0), angle: 0 };
  const pivots = new Array<Congruence>(seedCount).fill(none);
  for (let row of congruences) {
    for (let seed = 0; seed < seedCount; seed++) {
      while (row.times[seed] !== 0) {
        const pivot = pivots[seed];
        const multiple = pivot === none ? 0 : Math.round(row.times[seed] / pivot.times[seed]);
        row = {
          times: row.times.map((times, at) => times - multiple * pivot.times[at]),
          angle: nearestTurn(row.angle - multiple * pivot.angle),
        };
        if (row.times[seed] !== 0) [pivots[seed], row] = [row, pivot];
      }
    }
  }
  const phases = [...none.times];
  for (let seed = seedCount - 1; seed >= 0; seed--) {
    const { times, angle } = pivots[seed];
    const known = times.reduce((sum, count, at) => sum + count * phases[at], 0);
    if (times[seed] !== 0) phases[seed] = (angle - known) / times[seed];
  }
  return phases;
}

/**
 * Gives a solver of φ₁ − φ₂ + ψ = θ, where each baseline's θ is known only within a turn. It needs
 * no starting guess, and takes medians so that a few wrong θ do no harm.
 */
export function wrappedPhaseSolver(
  graph: Graph,
  weights: Float64Array,
): (measured: Float64Array) => Float64Array {
  const { antennaCount, ends, starts, groupOf, endsOfAntenna } = graph;
  const growth = growthOf(graph, weights);
  const { antennas, relations } = dependenceOf(graph, weights, growth, -1);
  return (measured) => {
    const phases = new Float64Array(antennaCount).fill(NaN);
    const groupPhases = new Float64Array(starts.length - 1).fill(NaN);
    const groupVotes = Array.from(groupPhases, (): number[] => []);
    const ungained = (baseline: number): number =>
      measured[baseline] - phases[ends[2 * baseline]] + phases[ends[2 * baseline + 1]];
    const misfit = (baseline: number): number =>
      ungained(baseline) - groupPhases[groupOf[baseline]];
    for (const antenna of growth.order) {
      const closed = [...membersOf(endsOfAntenna, antenna)].filter(
        (end) =>
          weights[end >> 1] > 0 && !Number.isNaN(phases[ends[end ^ 1]]) && !relations.has(end >> 1),
      );
      phases[antenna] = 0;
      const votes = closed
        .map((end) => (end & 1 ? -1 : 1) * misfit(end >> 1))
        .filter((vote) => !Number.isNaN(vote));
      if (votes.length > 0) phases[antenna] = medianAngle(votes);
      for (const end of closed) {
        const group = groupOf[end >> 1];
        const count = groupVotes[group].push(ungained(end >> 1));
        const hasDoubled = (count & (count - 1)) === 0;
        if (hasDoubled) groupPhases[group] = medianAngle(groupVotes[group]);
      }
    }

    // Seeds were taken as zero. Arrays on interleaved grids, as HERA is, tie some of them together.
    const alike = new Map<string, { times: number[]; misfits: number[] }>();
    for (const [baseline, times] of relations) {
      const entry = alike.get(times.join()) ?? { times, misfits: [] };
      entry.misfits.push(misfit(baseline));
      alike.set(times.join(), entry);
    }
    const congruences = [...alike.values()]
      .sort((a, b) => b.misfits.length - a.misfits.length)
      .map(({ times, misfits }) => ({ times, angle: medianAngle(misfits) }));
    const seeds = solveCongruences(congruences, growth.seedCount);
    return phases.map((phase, antenna) =>
      antennas[antenna].reduce((sum, times, seed) => sum + times * seeds[seed], phase || 0),
    );
  };
}
