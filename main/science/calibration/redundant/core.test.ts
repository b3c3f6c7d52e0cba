import fc from 'fast-check';
import { SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { coreOf, degeneracyCount } from './core.ts';
import { among, type Graph, withoutLoners } from './graph.ts';
import { anyCells, graphOfCells } from './testing/grid.ts';

/** Of the equations x₁ ± x₂ + u. */
function rankOf({ antennaCount, ends, groupOf, starts }: Graph, used: number[], sign: number) {
  const rows = used.map((baseline) => {
    const row = new Array<number>(antennaCount + starts.length).fill(0);
    row[ends[2 * baseline]] = row[antennaCount + groupOf[baseline]] = 1;
    row[ends[2 * baseline + 1]] = sign;
    return row;
  });
  const { diagonal } = new SingularValueDecomposition(rows, { autoTranspose: true });
  return diagonal.filter((value) => value > 1e-9).length;
}

test('the degeneracies and degrees of freedom are those of the equations’ rank', () => {
  const anyLost = fc.array(fc.nat(54), { maxLength: 8 });
  fc.assert(
    fc.property(anyCells, anyLost, (cells, lost) => {
      const graph = graphOfCells(cells);
      const usable = Float64Array.from(graph.groupOf, (_, at) => Number(!lost.includes(at)));
      const core = coreOf(graph, usable, 2);
      fc.pre(core !== undefined);
      const weights = withoutLoners(graph, among(graph, usable, core.isMember));
      const used = [...weights.keys()].filter((baseline) => weights[baseline] > 0);
      const unknowns = core.antennas.length + new Set(used.map((at) => graph.groupOf[at])).size;
      const rank = rankOf(graph, used, 1) + rankOf(graph, used, -1);
      expect(degeneracyCount(core)).toBe(2 * unknowns - rank);
      expect(core.degreesOfFreedom).toBe(used.length - rank / 2);
    }),
    { numRuns: 40 },
  );
});
