import { z } from 'zod';
import { SECONDS_PER_DAY } from '../../../science/constants.ts';
import { median } from '../../../science/numerics/medians.ts';
import { gather, type Indices, range } from '../../../science/numerics/indices.ts';
import type { VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import { cellsOf, type Spans, spansOf } from '../waterfalls/cells.ts';
import { rangeSchema } from '../waterfalls/choice.ts';

/** The frequencies and times in view, and how many pixels would span each. */
export const viewportSchema = z.object({
  x: rangeSchema,
  y: rangeSchema,
  width: z.number().positive(),
  height: z.number().positive(),
});

/** Where the samples of a plane, [time][channel], lie. */
export interface PlaneAxes {
  times: Spans;
  frequencies: Spans;
  /** The plane's channel for each of those frequencies. */
  channels: Indices;
  channelCount: number;
}

export const ascendingChannels = (frequency: Float64Array): Indices =>
  range(0, frequency.length).sort((a, b) => frequency[a] - frequency[b]);

/** @param integrationTime in seconds, of which the median is taken */
export function planeAxes(
  timeJd: Float64Array,
  integrationTime: Float64Array,
  { frequency, width }: VisibilityMetadata['channels'],
): PlaneAxes {
  const channels = ascendingChannels(frequency);
  const seconds = new Float64Array(timeJd.length).fill(median(integrationTime));
  return {
    times: spansOf(timeJd, seconds, 1 / SECONDS_PER_DAY),
    frequencies: spansOf(gather(frequency, channels), gather(width, channels)),
    channels,
    channelCount: frequency.length,
  };
}

/** [time][frequency], as a heatmap takes it. */
export interface Picture {
  xEdges: Float64Array;
  yEdges: Float64Array;
  values: Float32Array;
  /** Set where a cell has samples and all are NaN. */
  flags: Uint8Array;
}

/** Each cell takes the sample of greatest magnitude, so that no outlier is lost by zooming out. */
export function pictureOf(
  plane: ArrayLike<number>,
  { times, frequencies, channels, channelCount }: PlaneAxes,
  { x, y, width, height }: z.output<typeof viewportSchema>,
): Picture {
  const [across, down] = [cellsOf(frequencies, x, width), cellsOf(times, y, height)];
  const columns = across.edges.length - 1;
  const values = new Float32Array(columns * (down.edges.length - 1)).fill(NaN);
  const flags = new Uint8Array(values.length);
  down.ofSample.forEach((row, time) => {
    const start = (down.first + time) * channelCount;
    for (let place = 0; place < across.ofSample.length; place++) {
      const value = plane[start + channels[across.first + place]];
      const cell = row * columns + across.ofSample[place];
      if (Number.isNaN(values[cell]) || Math.abs(value) > Math.abs(values[cell]))
        values[cell] = value;
      flags[cell] = Number(Number.isNaN(values[cell]));
    }
  });
  return { xEdges: across.edges, yEdges: down.edges, values, flags };
}

/** Non-zero in each cell that holds any flag. */
export function maskOf(...given: Parameters<typeof pictureOf>): Omit<Picture, 'values'> {
  const { xEdges, yEdges, values } = pictureOf(...given);
  return { xEdges, yEdges, flags: new Uint8Array(values) };
}
