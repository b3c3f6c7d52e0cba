import { z } from 'zod';
import { TIME_TOLERANCE_DAYS } from '../../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../../science/constants.ts';
import { InputError } from '../../../science/errors.ts';
import { gather, type Indices, indicesWhere } from '../../../science/numerics/indices.ts';
import type { Baseline } from '../../../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import type { Rows, VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import {
  type Polarization,
  POLARIZATIONS,
  reversedPolarization,
} from '../../../science/visibilities/polarization.ts';
import { flaggedDataset, sourceSchema } from '../subjects/datasets.ts';
import { type Spans, spansOf } from './cells.ts';

export const trackSchema = sourceSchema.extend({
  baseline: z.tuple([z.int(), z.int()]),
  polarization: z.enum(POLARIZATIONS),
});

export type TrackChoice = z.output<typeof trackSchema>;

/** One baseline in one polarization, in order of time and of frequency. */
export interface Track {
  dataset: VisibilityDataset;
  baseline: Baseline;
  rows: Indices;
  channels: Indices;
  /** Where the polarization is stored, in rows that run this way and in those that are reversed. */
  planes: [forward: number, reversed: number];
  times: Spans;
  frequencies: Spans;
}

/** In order of time. Where a time is stored both ways round, the forward row is kept. */
function rowsOf(rows: Rows, [first, second]: Baseline, planes: Track['planes']): Indices {
  const { antenna1, antenna2, timeJd } = rows;
  const found: number[] = [];
  for (let row = 0; row < antenna1.length; row++) {
    const isForward = antenna1[row] === first && antenna2[row] === second;
    const isReversed = antenna1[row] === second && antenna2[row] === first;
    if (isForward ? planes[0] >= 0 : isReversed && planes[1] >= 0) found.push(row);
  }
  const kept: number[] = [];
  for (const row of found.sort((a, b) => timeJd[a] - timeJd[b])) {
    const last = kept.length - 1;
    if (!(timeJd[row] - timeJd[kept[last]] <= TIME_TOLERANCE_DAYS)) kept.push(row);
    else if (antenna1[kept[last]] !== first) kept[last] = row;
  }
  return Int32Array.from(kept);
}

/** The rows, channels and planes that hold a baseline's polarization. */
function locate(
  { rows, channels, polarizations, windowPolarizations }: VisibilityMetadata,
  baseline: Baseline,
  polarization: Polarization,
): Pick<Track, 'rows' | 'channels' | 'planes'> {
  const names = [polarization, reversedPolarization(polarization)];
  const holding = (name: Polarization): Indices =>
    indicesWhere(
      channels.frequency.length,
      (channel) => !windowPolarizations || windowPolarizations[channels.windowId[channel]] === name,
    ).sort((a, b) => channels.frequency[a] - channels.frequency[b]);
  // Where each window has its own polarization, the two directions share no channels.
  const attempts = (windowPolarizations ? names : [polarization]).map((stored) => {
    const [forward, reversed] = names.map((name) =>
      windowPolarizations ? (name === stored ? 0 : -1) : polarizations.indexOf(name),
    );
    const planes: Track['planes'] = [forward, reversed];
    return { rows: rowsOf(rows, baseline, planes), channels: holding(stored), planes };
  });
  const found = attempts.find((attempt) => attempt.rows.length * attempt.channels.length > 0);
  if (found) return found;
  throw new InputError(
    `This dataset has no ${polarization} data on baseline ${baseline.join('–')}.`,
  );
}

export function trackOf(
  dataset: VisibilityDataset,
  baseline: Baseline,
  polarization: Polarization,
): Track {
  const { rows, channels } = dataset.metadata;
  const place = locate(dataset.metadata, baseline, polarization);
  const integrationTime = gather(rows.integrationTime, place.rows);
  return {
    ...place,
    dataset,
    baseline,
    times: spansOf(gather(rows.timeJd, place.rows), integrationTime, 1 / SECONDS_PER_DAY),
    frequencies: spansOf(
      gather(channels.frequency, place.channels),
      gather(channels.width, place.channels),
    ),
  };
}

const lastTracks = new WeakMap<VisibilityDataset, { key: string; track: Track }>();

/** Finding a track takes a pass over every row, and the cursor asks for one many times a second. */
export function cachedTrack({ baseline, polarization, ...source }: TrackChoice): Track {
  const dataset = flaggedDataset(source);
  const key = [...baseline, polarization].join();
  const last = lastTracks.get(dataset);
  const track = last?.key === key ? last.track : trackOf(dataset, baseline, polarization);
  lastTracks.set(dataset, { key, track });
  return track;
}
