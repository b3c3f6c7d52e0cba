import { z } from 'zod';
import { defineView } from './view.ts';
import { sampleAt } from './waterfalls/cells.ts';
import { cachedTrack, spectraOf, trackSchema } from './waterfalls/track.ts';

export interface Sample {
  /** Its place in the dataset. */
  row: number;
  channel: number;
  timeJd: number;
  lst: number;
  frequency: number;
  real: number;
  imaginary: number;
  isFlagged: boolean;
}

/** The one visibility at a time and frequency, exactly as stored, or null in a gap. */
export default defineView({
  parameters: trackSchema.extend({ timeJd: z.number(), frequency: z.number() }),
  compute(parameters, request): Sample | null {
    const track = cachedTrack(parameters);
    const time = sampleAt(track.times, parameters.timeJd);
    const channel = sampleAt(track.frequencies, parameters.frequency);
    if (time < 0 || channel < 0) return null;
    const [[, { real, imaginary, flags }]] = spectraOf(
      track,
      { first: time, count: 1 },
      { first: channel, count: 1 },
      request,
    );
    return {
      row: track.rows[time],
      channel: track.channels[channel],
      timeJd: track.times.centre[time],
      lst: track.dataset.metadata.rows.lst[track.rows[time]],
      frequency: track.frequencies.centre[channel],
      real: real[0],
      imaginary: imaginary[0],
      isFlagged: flags[0] > 0,
    };
  },
});
