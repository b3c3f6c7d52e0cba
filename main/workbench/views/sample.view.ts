import { z } from 'zod';
import { defineView } from './view.ts';
import { sampleAt } from './waterfalls/cells.ts';
import { chosenStrip, stripSchema } from './waterfalls/choice.ts';

export interface Sample {
  /** Its place in the dataset. */
  row: number;
  /** Absent for a delay. */
  channel?: number;
  timeJd: number;
  lst: number;
  /** Its frequency or delay. */
  across: number;
  real: number;
  imaginary: number;
  count: number;
  isFlagged: boolean;
}

/** The one visibility at a time and frequency, exactly as stored, or null in a gap. */
export default defineView({
  parameters: stripSchema.extend({ timeJd: z.number(), across: z.number() }),
  compute(parameters, request): Sample | null {
    const strip = chosenStrip(parameters);
    const { track } = strip;
    const time = sampleAt(track.times, parameters.timeJd);
    const place = sampleAt(strip.across, parameters.across);
    if (time < 0 || place < 0) return null;
    const [{ data, flags, sampleCounts }] = strip.spectra(Int32Array.of(time), request);
    if (Number.isNaN(data[2 * place]) && !flags[place]) return null;
    return {
      row: track.rows[time],
      channel: parameters.delay ? undefined : track.channels[place],
      timeJd: track.times.centre[time],
      lst: track.dataset.metadata.rows.lst[track.rows[time]],
      across: strip.across.centre[place],
      real: data[2 * place],
      imaginary: data[2 * place + 1],
      count: sampleCounts[place],
      isFlagged: flags[place] > 0,
    };
  },
});
