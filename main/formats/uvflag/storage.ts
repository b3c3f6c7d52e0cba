import type { FlagHeader } from '../../science/flagging/flag-table.ts';
import type { Slab } from '../hdf5/file.ts';

/** Where a run of entries lies in a UVFlag file's arrays. */
export function slabOf(
  { antennas, channels, polarizations }: FlagHeader,
  first: number,
  count: number,
): Required<Pick<Slab, 'start' | 'count'>> {
  const [channelCount, depth] = [channels.frequency.length, polarizations.length];
  return antennas
    ? { start: [0, 0, first, 0], count: [antennas.length, channelCount, count, depth] }
    : { start: [first, 0, 0], count: [count, channelCount, depth] };
}
