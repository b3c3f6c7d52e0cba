import { z } from 'zod';
import { DEGREE } from '../../science/constants.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
import { defineView } from './view.ts';
import { cellsOf } from './waterfalls/cells.ts';
import { cachedTrack, spectraOf, type Track, trackSchema } from './waterfalls/track.ts';

const range = z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'is empty');
const pixels = z.int().min(1).max(8192);

const frame = z.object({
  timeRange: range,
  frequencyRange: range,
  width: pixels,
  height: pixels,
  /** Treats flagged samples as good, if they are numbers. */
  ignoreFlags: z.boolean().default(false),
});

/** Arrays are [time][frequency], and NaN in gaps. */
export interface Waterfall {
  timeEdges: Float64Array;
  frequencyEdges: Float64Array;
  amplitude: Float32Array;
  phaseDeg: Float32Array;
  /** Set where a cell has samples, all of them flagged. */
  flags: Uint8Array;
}

/** Each cell shows its strongest unflagged sample, so that a lone spike survives zooming out. */
export function waterfallOf(
  track: Track,
  { timeRange, frequencyRange, width, height, ignoreFlags }: z.output<typeof frame>,
  request: Cancellable,
): Waterfall {
  const times = cellsOf(track.times, timeRange, height);
  const channels = cellsOf(track.frequencies, frequencyRange, width);
  const columns = channels.edges.length - 1;
  const size = columns * (times.edges.length - 1);
  const peakPower = new Float64Array(size).fill(-1);
  const amplitude = new Float32Array(size).fill(NaN);
  const phaseDeg = new Float32Array(size).fill(NaN);
  const flags = new Uint8Array(size);
  const [down, across] = [times, channels].map(({ first, ofSample }) => ({
    first,
    count: ofSample.length,
  }));
  for (const [time, spectrum] of spectraOf(track, down, across, request)) {
    const { real, imaginary } = spectrum;
    const firstCell = times.ofSample[time] * columns;
    for (let channel = 0; channel < across.count; channel++) {
      const cell = firstCell + channels.ofSample[channel];
      const power = real[channel] * real[channel] + imaginary[channel] * imaginary[channel];
      if (ignoreFlags ? !Number.isFinite(power) : spectrum.flags[channel]) {
        if (peakPower[cell] < 0) flags[cell] = 1;
      } else if (power > peakPower[cell]) {
        peakPower[cell] = power;
        amplitude[cell] = Math.sqrt(power);
        phaseDeg[cell] = Math.atan2(imaginary[channel], real[channel]) / DEGREE;
        flags[cell] = 0;
      }
    }
  }
  return { timeEdges: times.edges, frequencyEdges: channels.edges, amplitude, phaseDeg, flags };
}

export default defineView({
  parameters: trackSchema.extend(frame.shape),
  compute: (parameters, request) => waterfallOf(cachedTrack(parameters), parameters, request),
});
