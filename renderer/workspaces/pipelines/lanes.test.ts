import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lanesOf } from './lanes.ts';

test('no edge runs through a node between its ends', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 20 }), (picks) => {
      const nodes = picks.map((needs, row) => ({
        name: String(row),
        needs: row > 0 ? needs.map((need) => String(need % row)) : [],
      }));
      const { lanes, edges } = lanesOf(nodes);
      expect(edges).toHaveLength(nodes.flatMap(({ needs }) => needs).length);
      for (const { from, to } of edges)
        expect(lanes.slice(from + 1, to)).not.toContain(lanes[from]);
    }),
  );
});
