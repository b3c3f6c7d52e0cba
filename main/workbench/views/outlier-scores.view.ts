import type { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import { type Scores, scorePlane, thresholdScores } from '../../science/flagging/candidates.ts';
import { countFlags, planeOf, windowRanges } from '../../science/flagging/plane.ts';
import { gainSamples, type Samples } from '../../science/flagging/search.ts';
import { nightOf } from '../../science/flagging/tiles.ts';
import { type Indices, range } from '../../science/numerics/indices.ts';
import { gainQuantityOf } from '../../tasks/flagging/outliers.ts';
import type { Cancellable } from '../../tasks/framework/task.ts';
import { maskOf, pictureOf, type PlaneAxes } from './flagging/picture.ts';
import { gainsBeside, searchParameters } from './flagging/search.ts';
import { Stage } from './flagging/stage.ts';
import { defineView } from './view.ts';
import { cachedTrack, trackSchema } from './waterfalls/track.ts';

const parameters = trackSchema.extend(searchParameters);
type Asked = z.output<typeof parameters>;

/** Times that are searched together, as places along the plane. */
interface Series {
  times: Indices;
  samples: Samples;
  polarization: number;
}

/** One baseline's visibilities, or one antenna's solutions. */
interface Searched {
  name: string;
  origin: object;
  axes: PlaneAxes;
  windowId: Int32Array;
  series(): Iterable<Series>;
}

function baselineOf({ paths, layers, baseline, polarization }: Asked): Searched {
  const track = cachedTrack({ paths, layers, baseline, polarization });
  const { rows, channels } = track.dataset.metadata;
  return {
    name: `${baseline.join('–')} ${polarization}`,
    origin: track,
    axes: { ...track, channelCount: channels.frequency.length },
    windowId: channels.windowId,
    *series() {
      const places = new Map(Array.from(track.rows, (row, place) => [row, place]));
      for (const series of nightOf(track.dataset.metadata, (row) => places.has(row)).series) {
        const plane = track.planes[Number(rows.antenna1[series[0]] !== baseline[0])];
        yield {
          times: series.map((row) => places.get(row) ?? 0),
          samples: track.dataset.read({ rows: series, polarizations: Int32Array.of(plane) }),
          polarization: 0,
        };
      }
    },
  };
}

function antennaOf(asked: Asked, wanted: 'gains' | 'chi2'): Searched {
  const { gains, axes } = gainsBeside(asked.paths, asked.gains);
  const { antennas, jones, channels } = gains.metadata;
  const quantity = gainQuantityOf(gains, wanted);
  const [antenna] = asked.baseline;
  const place = quantity === 'total-chi2' ? 0 : antennas.indexOf(antenna);
  if (place < 0) throw new InputError(`These gains have no solutions for antenna ${antenna}.`);
  const polarization = Math.max(
    0,
    jones.findIndex((term) => term.endsWith(asked.polarization)),
  );
  const times = range(0, axes.times.centre.length);
  return {
    name: `${quantity === 'total-chi2' ? 'the array' : `antenna ${antenna}`} ${jones[polarization]}`,
    origin: gains,
    axes,
    windowId: channels.windowId,
    series: () => [{ times, samples: gainSamples(gains, quantity, place, times), polarization }],
  };
}

/** One spectral window of one series. */
interface Part {
  times: Indices;
  firstChannel: number;
  amplitudes: Float64Array;
  scores: Scores;
}

function scoreParts(searched: Searched, { settings }: Asked, request: Cancellable): Part[] {
  const parts: Part[] = [];
  for (const { times, samples, polarization } of searched.series()) {
    const rows = range(0, times.length);
    for (const window of windowRanges(searched.windowId)) {
      request.checkpoint();
      parts.push({
        times,
        firstChannel: window[0],
        amplitudes: planeOf(samples, rows, polarization, 'amplitude', window).values,
        scores: scorePlane(
          planeOf(samples, rows, polarization, settings.quantity, window),
          settings,
        ),
      });
    }
  }
  return parts;
}

function joined(
  parts: Part[],
  axes: PlaneAxes,
  valuesOf: (part: Part) => Float64Array | Uint8Array,
): Float32Array {
  const plane = new Float32Array(axes.times.centre.length * axes.channelCount);
  for (const part of parts) {
    const [values, width] = [valuesOf(part), part.scores.zScores.channelCount];
    part.times.forEach((time, place) => {
      const spectrum = values.subarray(place * width, (place + 1) * width);
      plane.set(spectrum, time * axes.channelCount + part.firstChannel);
    });
  }
  return plane;
}

const scoring = new Stage<Part[]>();

/** The z-scores and candidates of xrfi or SumThreshold, on one baseline or antenna. */
export default defineView({
  parameters,
  async compute(asked, request) {
    const { settings, viewport } = asked;
    const searched =
      asked.searched === 'visibilities' ? baselineOf(asked) : antennaOf(asked, asked.searched);
    const { name, origin, axes } = searched;
    const { method, quantity, halfTimes, halfChannels, sustainedTimes, sustainedSigma } = settings;
    const key = [
      name,
      asked.searched,
      method,
      quantity,
      halfTimes,
      halfChannels,
      sustainedTimes,
      sustainedSigma,
    ];
    const parts = await scoring.get(origin, key, () => scoreParts(searched, asked, request));
    const amplitudes = joined(parts, axes, (part) => part.amplitudes);
    const zScores = joined(parts, axes, ({ scores }) => scores.zScores.values);
    const candidates = new Uint8Array(
      joined(parts, axes, ({ scores }) => thresholdScores(scores, settings)),
    );
    return {
      name,
      amplitudes: pictureOf(amplitudes, axes, viewport),
      zScores: pictureOf(zScores, axes, viewport),
      /** It is found first, and has no z-score. */
      sustained: maskOf(
        joined(parts, axes, ({ scores }) => scores.sustained),
        axes,
        viewport,
      ),
      candidates: maskOf(candidates, axes, viewport),
      searchedCount: amplitudes.reduce((count, value) => count + Number(!Number.isNaN(value)), 0),
      candidateCount: countFlags(candidates),
    };
  },
});
