import type { GainShape } from '../../science/gains/dataset.ts';
import type { Corner } from '../../science/gains/pieces.ts';
import type { Slab } from '../hdf5/file.ts';

/** Where each kind of solution is kept, and as what. */
export const VALUES = {
  gain: { path: 'Data/gains', type: 'complex128' },
  delay: { path: 'Data/delays', type: 'float64' },
} as const;

export function dimensionsOf(shape: GainShape): number[] {
  return [shape.antennaCount, shape.channelCount, shape.timeCount, shape.jonesCount];
}

/** A piece's place in the solutions, and in the total quality, which has no antenna axis. */
export function slabsOf(corner: Corner, piece: GainShape): { slab: Slab; totalSlab: Slab } {
  const [start, count] = [[...corner, 0], dimensionsOf(piece)];
  return { slab: { start, count }, totalSlab: { start: start.slice(1), count: count.slice(1) } };
}
