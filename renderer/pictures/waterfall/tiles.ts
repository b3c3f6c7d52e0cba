import type { Waterfall } from '../../../main/workbench/views/waterfall.view.ts';
import type { Quantity } from '../../../main/workbench/views/waterfalls/reduction.ts';
import type { Tile } from '../../plots/cells.ts';

/** Sample counts and the flags themselves are shown for flagged samples too. */
export function tileOf(waterfall: Waterfall | undefined, quantity: Quantity): Tile | undefined {
  const values = waterfall?.values[quantity];
  if (!waterfall || !values) return undefined;
  const { acrossEdges: xEdges, timeEdges: yEdges, flags, partlyFlagged } = waterfall;
  return quantity === 'count' || quantity === 'flags'
    ? { xEdges, yEdges, values, flags: new Uint8Array(flags.length) }
    : { xEdges, yEdges, values, flags, partlyFlagged };
}
