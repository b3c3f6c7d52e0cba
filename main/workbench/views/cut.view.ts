import { z } from 'zod';
import { defineView } from './view.ts';
import type { Spans } from './waterfalls/cells.ts';
import { cachedTrack, spectraOf, trackSchema } from './waterfalls/track.ts';

/** A line through a waterfall. An extra entry of NaN marks each gap. */
export interface Cut {
  /** The time of a spectrum, or the frequency of a time series. */
  at: number;
  positions: Float64Array;
  real: Float64Array;
  imaginary: Float64Array;
  flags: Uint8Array;
}

function nearest({ centre }: Spans, wanted: number): number {
  const distance = (sample: number): number => Math.abs(centre[sample] - wanted);
  return centre.reduce((best, _, sample) => (distance(sample) < distance(best) ? sample : best), 0);
}

export default defineView({
  parameters: trackSchema.extend({ along: z.enum(['frequency', 'time']), at: z.number() }),
  compute({ along, at, ...choice }, request): Cut {
    const track = cachedTrack(choice);
    const isSpectrum = along === 'frequency';
    const [line, other] = isSpectrum
      ? [track.frequencies, track.times]
      : [track.times, track.frequencies];
    const whole = { first: 0, count: line.centre.length };
    const single = { first: nearest(other, at), count: 1 };
    const [times, channels] = isSpectrum ? [single, whole] : [whole, single];
    const points: [position: number, real: number, imaginary: number, flag: number][] = [];
    for (const [time, { real, imaginary, flags }] of spectraOf(track, times, channels, request)) {
      flags.forEach((flag, channel) => {
        const sample = time + channel;
        if (line.low[sample] > line.high[sample - 1]) points.push([NaN, NaN, NaN, 0]);
        points.push([line.centre[sample], real[channel], imaginary[channel], flag]);
      });
    }
    const column = (part: number): Float64Array =>
      Float64Array.from(points, (point) => point[part]);
    return {
      at: other.centre[single.first],
      positions: column(0),
      real: column(1),
      imaginary: column(2),
      flags: Uint8Array.from(column(3)),
    };
  },
});
