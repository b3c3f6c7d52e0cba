import {
  amplitudeOf,
  debiasedAmplitudeOf,
  isPresent,
  type Measurement,
  type Sample,
  type VlbiObservation,
} from '../observation.ts';
import { type DataProduct, type Datum, datumOf, LEAST_POWER, LOG_ROOT_TURN } from './product.ts';

// Data with independent Gaussian noise.

const FEEDS = { circular: 'rl', linear: 'xy' };

function columnsOf(data: Datum[]): { values: Float64Array; weights: Float64Array; norm: number } {
  return {
    values: Float64Array.from(data, ({ value }) => value),
    weights: Float64Array.from(data, ({ sigma }) => sigma ** -2),
    norm: data.reduce((sum, { sigma }) => sum - Math.log(sigma) - LOG_ROOT_TURN, 0),
  };
}

function namedSamples(
  { stations }: VlbiObservation,
  one: Measurement,
  kind: 'visibilities' | 'coherencies',
): [prefix: string, sample: Sample][] {
  if (kind === 'visibilities') return [['', one.intensity]];
  const [first, second] = [one.station1, one.station2].map((at) => FEEDS[stations[at].feeds]);
  return (one.coherency ?? []).map((sample, at) => [`${first[at >> 1]}${second[at & 1]} `, sample]);
}

export function complexProduct(
  observation: VlbiObservation,
  kind: 'visibilities' | 'coherencies',
): DataProduct {
  const data: Datum[] = [];
  const offsets: number[] = [];
  observation.measurements.forEach((one, row) => {
    if (one.isAmplitudeOnly || one.triangle !== undefined) return;
    namedSamples(observation, one, kind).forEach(([prefix, sample], index, all) => {
      if (!isPresent(sample)) return;
      (['real', 'imaginary'] as const).forEach((part, side) => {
        const measured = { value: sample[part], sigma: sample.sigma };
        const datum = datumOf(observation, [one], [one.station1, one.station2], measured);
        data.push({ ...datum, part: prefix + part });
        offsets.push(2 * (row * all.length + index) + side);
      });
    });
  });
  const { values, weights, norm } = columnsOf(data);
  const places = Int32Array.from(offsets);
  return {
    kind,
    data,
    logNormalisation: norm,
    chiSquared(visibilities, gradient) {
      let sum = 0;
      for (let index = 0; index < places.length; index++) {
        const residual = values[index] - visibilities[places[index]];
        sum += weights[index] * residual * residual;
        gradient[places[index]] += weights[index] * residual;
      }
      return sum;
    },
    predict: (visibilities) => Float64Array.from(places, (place) => visibilities[place]),
  };
}

export function amplitudeProduct(observation: VlbiObservation, debias = false): DataProduct {
  const { measurements } = observation;
  const rows = Int32Array.from(measurements.keys()).filter(
    (row) => measurements[row].triangle === undefined,
  );
  const data = Array.from(rows, (row) => {
    const one = measurements[row];
    const value = (debias ? debiasedAmplitudeOf : amplitudeOf)(one.intensity);
    const { sigma } = one.intensity;
    return datumOf(observation, [one], [one.station1, one.station2], { value, sigma });
  });
  const { values, weights, norm } = columnsOf(data);
  return {
    kind: 'amplitudes',
    data,
    logNormalisation: norm,
    chiSquared(visibilities, gradient) {
      let sum = 0;
      for (let index = 0; index < rows.length; index++) {
        const at = 2 * rows[index];
        const real = visibilities[at];
        const imaginary = visibilities[at + 1];
        const amplitude = Math.sqrt(real * real + imaginary * imaginary + LEAST_POWER);
        const residual = values[index] - amplitude;
        const pull = (weights[index] * residual) / amplitude;
        sum += weights[index] * residual * residual;
        gradient[at] += pull * real;
        gradient[at + 1] += pull * imaginary;
      }
      return sum;
    },
    predict: (visibilities) =>
      Float64Array.from(rows, (row) =>
        Math.hypot(visibilities[2 * row], visibilities[2 * row + 1]),
      ),
  };
}
