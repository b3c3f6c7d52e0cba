import { SPEED_OF_LIGHT, TURN } from '../../constants.ts';
import { range } from '../../numerics/indices.ts';
import { meanPosition, norm, subtract } from '../../numerics/vectors.ts';
import type { RedundantLayout } from './layout.ts';

/**
 * For each antenna, the share of its visibilities' power that the known positions could leave
 * unfitted. A baseline δ from its group's mean turns the sky in direction s by 2π ν δ·s / c, and an
 * even sky has ⟨(δ·s)²⟩ = δ² / 3.
 */
export function surveyMisfits({ graph, positions }: RedundantLayout, frequency: number): number[] {
  const { starts, ends } = graph;
  const sums = positions.map(() => ({ squares: 0, freedom: 0 }));
  for (let group = 0; group + 1 < starts.length; group++) {
    const vectors = Array.from(range(starts[group], starts[group + 1]), (baseline) =>
      subtract(positions[ends[2 * baseline + 1]], positions[ends[2 * baseline]]),
    );
    const mean = meanPosition(vectors);
    ends.subarray(2 * starts[group], 2 * starts[group + 1]).forEach((antenna, end) => {
      sums[antenna].squares += norm(subtract(vectors[end >> 1], mean)) ** 2;
      sums[antenna].freedom += 1 - 1 / vectors.length;
    });
  }
  const wavenumber = (TURN * frequency) / SPEED_OF_LIGHT;
  return sums.map(({ squares, freedom }) => (wavenumber ** 2 * squares) / (3 * freedom || 1));
}
