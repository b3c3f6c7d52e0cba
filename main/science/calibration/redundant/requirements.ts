import { InputError } from '../../errors.ts';
import { type Core, coreOf } from './core.ts';
import { among, antennaWeights, groupSizes, withoutLoners } from './graph.ts';
import type { RedundantLayout } from './layout.ts';
import { outside } from './span.ts';

const OTHERWISE = 'or calibrate against a sky model with skycal.';

/** The rms distance of the members from the grid that their groups imply, in metres. */
function distanceFromGrid({ positions }: RedundantLayout, { antennas, phaseSpan }: Core): number {
  const misses = [0, 1, 2].flatMap((axis) =>
    outside(
      phaseSpan,
      antennas.map((antenna) => positions[antenna][axis]),
    ),
  );
  return Math.sqrt(misses.reduce((sum, miss) => sum + miss * miss, 0) / antennas.length);
}

function shortfall({ graph }: RedundantLayout, usable: Float64Array, tolerance: number): string {
  const shared = withoutLoners(graph, usable);
  const count = (values: Float64Array | Int32Array): number =>
    values.filter((value) => value > 0).length;
  const [baselines, groups] = [count(shared), count(groupSizes(graph, shared))];
  const antennas = count(antennaWeights(graph, shared));
  if (count(usable) === 0) return 'there are no cross-correlations between the antennas in use';
  if (baselines === 0) return `no two of the ${count(usable)} baselines agree to ${tolerance} m`;
  return (
    `${baselines} of the ${count(usable)} baselines agree with another to ${tolerance} m, too few to ` +
    `fix ${antennas} gains and ${groups} ${groups === 1 ? 'visibility' : 'visibilities'} with anything to spare`
  );
}

/** What the chosen antennas could solve if nothing were flagged. */
export function bestCore(
  { graph }: RedundantLayout,
  isChosen: Uint8Array,
  maxSlopes: number,
): Core | undefined {
  return coreOf(
    graph,
    among(graph, new Float64Array(graph.groupOf.length).fill(1), isChosen),
    maxSlopes,
  );
}

/** The same, or the reason why nothing could be solved. */
export function requireRedundancy(
  layout: RedundantLayout,
  isChosen: Uint8Array,
  { tolerance, maxSlopes }: { tolerance: number; maxSlopes: number },
): Core {
  const { graph } = layout;
  const core = bestCore(layout, isChosen, maxSlopes);
  if (!core) {
    const usable = among(graph, new Float64Array(graph.groupOf.length).fill(1), isChosen);
    const advice = isChosen.includes(0) ? 'Exclude fewer antennas, raise' : 'Raise';
    throw new InputError(
      `Not enough redundancy: ${shortfall(layout, usable, tolerance)}. ${advice} --tolerance if the ` +
        `antennas stand on a rough grid, ${OTHERWISE}`,
    );
  }
  const distance = distanceFromGrid(layout, core);
  if (distance > 2 * tolerance) {
    throw new InputError(
      `Not enough redundancy: baselines agree to ${tolerance} m only by chance, since the antennas ` +
        `stand ${distance.toPrecision(3)} m rms from any grid that would explain it. Lower --tolerance, ${OTHERWISE}`,
    );
  }
  return core;
}
