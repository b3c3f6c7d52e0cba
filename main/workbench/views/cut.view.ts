import { z } from 'zod';
import { range } from '../../science/numerics/indices.ts';
import { defineView } from './view.ts';
import type { Spans } from './waterfalls/cells.ts';
import { chosenStrip, stripSchema } from './waterfalls/choice.ts';

/** A line through a waterfall. An extra entry of NaN marks each gap. */
export interface Cut {
  /** The time of a spectrum, or the frequency or delay of a time series. */
  at: number;
  positions: Float64Array;
  real: Float64Array;
  imaginary: Float64Array;
  counts: Float64Array;
  flags: Uint8Array;
}

function nearest({ centre }: Spans, wanted: number): number {
  const distance = (sample: number): number => Math.abs(centre[sample] - wanted);
  return centre.reduce((best, _, sample) => (distance(sample) < distance(best) ? sample : best), 0);
}

export default defineView({
  parameters: stripSchema.extend({ along: z.enum(['frequency', 'time']), at: z.number() }),
  compute({ along, at, ...choice }, request): Cut {
    const strip = chosenStrip(choice);
    const isSpectrum = along === 'frequency';
    const [line, other] = isSpectrum
      ? [strip.across, strip.track.times]
      : [strip.track.times, strip.across];
    const place = nearest(other, at);
    const [whole, single] = [range(0, line.centre.length), Int32Array.of(place)];
    const [times, channels] = isSpectrum ? [single, whole] : [whole, single];
    const points: number[][] = [];
    let sample = 0;
    for (const { data, flags, sampleCounts } of strip.spectra(times, request)) {
      for (const channel of channels) {
        if (line.low[sample] > line.high[sample - 1]) points.push([NaN, NaN, NaN, NaN, 0]);
        const [real, imaginary] = [data[2 * channel], data[2 * channel + 1]];
        points.push([
          line.centre[sample++],
          real,
          imaginary,
          sampleCounts[channel],
          flags[channel],
        ]);
      }
    }
    const column = (part: number): Float64Array =>
      Float64Array.from(points, (point) => point[part]);
    return {
      at: other.centre[place],
      positions: column(0),
      real: column(1),
      imaginary: column(2),
      counts: column(3),
      flags: Uint8Array.from(column(4)),
    };
  },
});
