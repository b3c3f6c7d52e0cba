import { InputError } from '../errors.ts';
import { gather, type Indices, indicesWhere, range } from '../numerics/indices.ts';
import {
  type Baseline,
  baselineAxis,
  baselineKey,
  FREQUENCY_TOLERANCE,
  timeAxis,
} from '../visibilities/axes.ts';
import { reverseRows } from '../visibilities/conjugate.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';
import { groupByRanks, groupCount, membersOf } from '../visibilities/groups.ts';
import type { Rows, VisibilityMetadata } from '../visibilities/metadata.ts';
import { pickSamples } from '../visibilities/view.ts';
import { secondsFromFirst, stretchesOf } from './stretches.ts';

/** One baseline through time. */
export interface Track {
  baseline: Baseline;
  /** In time order. The context's rows are numbered on from the last of the data's. */
  rows: Indices;
  seconds: Float64Array;
}

export function requireDriftScan({ phaseCentres, rows }: VisibilityMetadata, file: string): void {
  const used = new Set(rows.phaseCentreId);
  const tracked = phaseCentres.find(
    ({ id, kind }) => used.has(id) && kind !== 'unprojected' && kind !== 'driftscan',
  );
  if (!tracked) return;
  throw new InputError(
    `expected a drift scan, in which cross-talk stands still; found data phased to "${tracked.name}". Run "fringeworks phase --drift" first.`,
    { file },
  );
}

/** The context with the data's polarizations, and its baselines the same way round. */
export function alignContext(
  context: VisibilityDataset,
  data: VisibilityMetadata,
  file: string,
): VisibilityDataset {
  const { channels, polarizations, rows } = context.metadata;
  const wanted = data.channels.frequency;
  const differs = (hertz: number, at: number): boolean =>
    Math.abs(hertz - wanted[at]) > FREQUENCY_TOLERANCE;
  if (channels.frequency.length !== wanted.length || channels.frequency.some(differs)) {
    const [ours, theirs] = [wanted, channels.frequency].map(
      (all) => `${all.length} from ${all[0] / 1e6} MHz`,
    );
    throw new InputError(
      `expected context on the data's channels (${ours}), found others (${theirs}).`,
      { file },
    );
  }
  const places = Int32Array.from(data.polarizations, (name) => polarizations.indexOf(name));
  if (places.includes(-1)) {
    throw new InputError(
      `expected context with ${data.polarizations.join(' ')}, found ${polarizations.join(' ')}.`,
      { file },
    );
  }
  const own = new Set(baselineAxis(data.rows).values.map((pair) => baselineKey(...pair)));
  const isReversed = Uint8Array.from(rows.antenna1, (first, row) => {
    const second = rows.antenna2[row];
    return Number(!own.has(baselineKey(first, second)) && own.has(baselineKey(second, first)));
  });
  return pickSamples(reverseRows(context, isReversed), { polarizations: places });
}

function endToEnd<Column extends Int32Array | Float64Array>(
  whole: Column,
  parts: (Column | undefined)[],
): Column {
  parts.reduce((offset, part) => {
    if (part) whole.set(part, offset);
    return offset + (part?.length ?? 0);
  }, 0);
  return whole;
}

/**
 * The tracks that hold any of the data's rows. Context that repeats a time of the data is left out.
 *
 * @param longestGap a longer pause, in seconds, starts a new track
 */
export function tracksOf(data: Rows, context: Rows | undefined, longestGap: number): Track[] {
  const ownCount = data.timeJd.length;
  const count = ownCount + (context?.timeJd.length ?? 0);
  const timeJd = endToEnd(new Float64Array(count), [data.timeJd, context?.timeJd]);
  const baselines = baselineAxis({
    antenna1: endToEnd(new Int32Array(count), [data.antenna1, context?.antenna1]),
    antenna2: endToEnd(new Int32Array(count), [data.antenna2, context?.antenna2]),
  });
  const times = timeAxis({ timeJd }).ofRow;
  const groups = groupByRanks([baselines.ofRow]);
  return [...range(0, groupCount(groups))].flatMap((group) => {
    const sorted = membersOf(groups, group).sort((a, b) => times[a] - times[b] || a - b);
    const isNew = (at: number): boolean =>
      sorted[at] < ownCount || times[sorted[at]] !== times[sorted[at - 1]];
    const rows = gather(sorted, indicesWhere(sorted.length, isNew));
    const jds = gather(timeJd, rows);
    return stretchesOf(jds, longestGap)
      .map(([first, end]) => ({
        baseline: baselines.values[group],
        rows: rows.subarray(first, end),
        seconds: secondsFromFirst(jds.subarray(first, end)),
      }))
      .filter((track) => track.rows.some((row) => row < ownCount));
  });
}
