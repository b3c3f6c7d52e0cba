import fc from 'fast-check';
import { graphOf } from '../graph.ts';

export const anyCells = fc.subarray([...Array(20).keys()], { minLength: 6, maxLength: 11 });

/** Every pair of some cells of a grid that is five wide. */
export function graphOfCells(cells: number[]) {
  const groups = new Map<string, number[]>();
  cells.forEach((from, first) => {
    cells.slice(0, first).forEach((to, second) => {
      const step = [(to % 5) - (from % 5), Math.floor(to / 5) - Math.floor(from / 5)].join();
      groups.set(step, [...(groups.get(step) ?? []), first, second]);
    });
  });
  const starts = [0];
  for (const ends of groups.values()) starts.push(starts[starts.length - 1] + ends.length / 2);
  const ends = Int32Array.from([...groups.values()].flat());
  return graphOf({ antennaCount: cells.length, ends, starts: Int32Array.from(starts) });
}
