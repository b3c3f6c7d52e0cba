import { seededRandom } from '../../numerics/random.ts';
import {
  inOrder,
  intensityOf,
  type Measurement,
  polarSample,
  type VlbiObservation,
} from '../observation.ts';

export const everyPair = (count: number): [number, number][] =>
  Array.from({ length: count }, (_, a) =>
    Array.from({ length: a }, (__, b): [number, number] => [b, a]),
  ).flat();

/** Random polarized visibilities on baselines that close. Stations are noisier down the alphabet. */
export function randomObservation(
  pairs: [number, number][],
  seconds = [0],
  seed = 1,
): VlbiObservation {
  const random = seededRandom(seed);
  const stations = Array.from({ length: 1 + Math.max(...pairs.flat()) }, (_, index) => ({
    name: String.fromCharCode(65 + index),
    feeds: 'circular' as const,
  }));
  const measurements = seconds.flatMap((second) => {
    const places = stations.map(() => [0, 1, 2].map(() => random.normal()));
    return pairs.map(([station1, station2]): Measurement => {
      const [first, other] = [places[station1], places[station2]];
      const sigma = 0.01 * Math.sqrt((station1 + 1) * (station2 + 1));
      const phase = 6 * random.uniform();
      const coherency = [1, 0.1, 0.1, 1].map((size) =>
        polarSample(size * (0.5 + random.uniform()), phase, sigma),
      );
      return {
        ...{ timeJd: 2457854.5 + second / 86400, integrationTime: 10, frequency: 230e9 },
        ...{ station1, station2, coherency, intensity: intensityOf(coherency) },
        u: 2e9 * (first[0] - other[0]),
        v: 2e9 * (first[1] - other[1]),
        feedAngles: [first[2], other[2]],
      };
    });
  });
  return { origin: 'test.uvfits', source: 'test', stations, measurements: inOrder(measurements) };
}
