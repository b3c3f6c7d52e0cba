import { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import { withGains } from '../../science/gains/apply.ts';
import { gather } from '../../science/numerics/indices.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { redundantGroupsOfData } from '../../science/visibilities/redundancy/groups.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
import { type PolarSpectrum, polarSpectrum } from './gains/polar.ts';
import { cachedGains, gainChoiceSchema, nearestPlace } from './gains/source.ts';
import { cachedDataset, datasetPaths } from './subjects/datasets.ts';
import { defineView } from './view.ts';
import { stripOf } from './waterfalls/strip.ts';
import { type Track, trackOf } from './waterfalls/track.ts';

export interface GroupMember {
  baseline: Baseline;
  before: PolarSpectrum;
  after: PolarSpectrum;
}

const MOST_GROUPS = 100;
const MOST_MEMBERS = 40;

/** A track of one time, so that nothing else is read or calibrated. */
function spectrumAt(
  track: Track,
  dataset: VisibilityDataset,
  time: number,
  request: Cancellable,
): PolarSpectrum {
  const one = { ...track, dataset, rows: track.rows.slice(time, time + 1) };
  const [{ data, flags }] = stripOf(one).spectra(Int32Array.of(0), request);
  return polarSpectrum(data, flags, 0, flags.length);
}

/** The baselines of one redundant group at one time, as observed and with gains applied. */
export default defineView({
  parameters: gainChoiceSchema.extend({
    data: datasetPaths,
    timeJd: z.number(),
    /** Counted from the largest. */
    group: z.int().min(0),
  }),
  compute({ paths, jones, data, timeJd, group }, request) {
    const raw = cachedDataset(data);
    const calibrated = withGains(raw, cachedGains(paths));
    const groups = redundantGroupsOfData(raw.metadata, { vectorsFrom: 'antennas' })
      .filter(({ baselines }) => baselines.every(([first, second]) => first !== second))
      .sort((a, b) => b.baselines.length - a.baselines.length)
      .slice(0, MOST_GROUPS);
    if (groups.length === 0) throw new InputError('These data have only autocorrelations.');
    const shown = Math.min(group, groups.length - 1);
    const { baselines, isReversed } = groups[shown];
    const tracks = baselines
      .slice(0, MOST_MEMBERS)
      .map(([first, second], at) =>
        trackOf(raw, isReversed[at] ? [second, first] : [first, second], jones),
      );
    const members = tracks.map((track): GroupMember => {
      const time = nearestPlace(track.times.centre, timeJd);
      const [before, after] = [raw, calibrated].map((dataset) =>
        spectrumAt(track, dataset, time, request),
      );
      return { baseline: track.baseline, before, after };
    });
    return {
      groups: groups.map(({ vector, baselines: { length } }) => ({ vector, size: length })),
      shown,
      frequency: gather(raw.metadata.channels.frequency, tracks[0].channels),
      units: calibrated.metadata.units,
      members,
    };
  },
});
