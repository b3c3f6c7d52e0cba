import { join } from 'node:path';
import { gainWriterFor, openGains } from '../../../formats/gain-formats.ts';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { openVisibilities, visibilityWriterFor } from '../../../formats/visibility-formats.ts';
import { enuToItrfOffset } from '../../../science/astrometry/site.ts';
import { SPEED_OF_LIGHT, TURN } from '../../../science/constants.ts';
import { gainsOfCorruptions, withCorruptions } from '../../../science/corruptions/corrupt.ts';
import type { Corruptions } from '../../../science/corruptions/corruptions.ts';
import {
  type GainBlock,
  type GainDataset,
  gainsFromBlock,
} from '../../../science/gains/dataset.ts';
import { seededRandom } from '../../../science/numerics/random.ts';
import { dot, type Vector3, vectorAt } from '../../../science/numerics/vectors.ts';
import { generateLayout } from '../../../science/telescopes/generators.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from '../../../science/visibilities/dataset.ts';
import { withSiderealTimes } from '../../../science/visibilities/phase.ts';
import type { Polarization } from '../../../science/visibilities/polarization.ts';
import { uvwFromAntennas } from '../../../science/visibilities/uvw.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { driftScanMetadata } from '../../../testing/visibilities.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import { parseParameters } from '../../framework/parameters.ts';
import type { Job, Task } from '../../framework/task.ts';

export const hexagon = (side: number) => generateLayout({ kind: 'hexagon', side, spacing: 14.6 });

export function scattered(count: number): Vector3[] {
  const random = seededRandom(5);
  return Array.from({ length: count }, () => [
    60 * random.normal(),
    60 * random.normal(),
    random.normal(),
  ]);
}

/** At night, and about 20 s before the LST wraps. */
export const BEFORE_WRAP_JD = 2459113.4396;

export interface Scene {
  places: Vector3[];
  numbers?: number[];
  timeCount?: number;
  frequencies?: number[];
  polarizations?: Polarization[];
  startJd?: number;
  /** Of the sources around the zenith at LST 0, in radians. */
  spread?: number;
  /** The rms of Q, U and V over I. */
  polarized?: number;
}

export const band = (count: number, step = 5e5, first = 150e6) =>
  Array.from({ length: count }, (_, at) => first + step * at);

/** V = Σ C exp(2πi ν b·ŝ / c) of five sources, with a receiver's power in the autocorrelations. */
export function skyOn(scene: Scene): VisibilityDataset {
  const {
    places,
    numbers = [...places.keys()],
    timeCount = 2,
    frequencies = band(8),
    spread = 0.2,
    polarized = 0,
  } = scene;
  const { polarizations = ['xx', 'yy'], startJd = BEFORE_WRAP_JD } = scene;
  const metadata = driftScanMetadata({
    antennaNumbers: numbers,
    timeCount,
    channelCount: frequencies.length,
    polarizations,
    startJd,
  });
  const { site, antennas } = metadata.telescope;
  antennas.forEach((antenna, at) => (antenna.position = enuToItrfOffset(site, places[at])));
  metadata.channels.frequency.set(frequencies);
  const rows = (metadata.rows = withSiderealTimes(metadata, earthOrientation()));
  rows.uvw = uvwFromAntennas(metadata);
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.sampleCounts.fill(1);
  const random = seededRandom(3);
  for (const flux of [10, 6, 4, 3, 2]) {
    const [ra, dec] = [spread * random.normal(), site.latitude + spread * random.normal()];
    const [q, u, v] = [0, 1, 2].map(() => polarized * random.normal());
    const coherency: Record<string, number[]> = {
      xx: [1 + q, 0],
      yy: [1 - q, 0],
      xy: [u, v],
      yx: [u, -v],
    };
    for (let row = 0, at = 0; row < block.rowCount; row++) {
      const hour = rows.lst[row] - ra;
      const [sin, cos, meridian] = [
        Math.sin(site.latitude),
        Math.cos(site.latitude),
        Math.cos(dec) * Math.cos(hour),
      ];
      const direction: Vector3 = [
        -Math.cos(dec) * Math.sin(hour),
        cos * Math.sin(dec) - sin * meridian,
        sin * Math.sin(dec) + cos * meridian,
      ];
      const delay = dot(vectorAt(rows.uvw, row), direction) / SPEED_OF_LIGHT;
      for (const hertz of frequencies) {
        const [real, imaginary] = [
          flux * Math.cos(TURN * hertz * delay),
          flux * Math.sin(TURN * hertz * delay),
        ];
        for (const name of polarizations) {
          const [a, b] = coherency[name];
          const receiver =
            rows.antenna1[row] === rows.antenna2[row] && name[0] === name[1] ? 600 : 0;
          block.data[at++] += a * real - b * imaginary + receiver;
          block.data[at++] += a * imaginary + b * real;
        }
      }
    }
  }
  return datasetFromBlock(metadata, block);
}

export const INSTRUMENT: Corruptions = {
  seed: 2,
  gainSpread: 0.2,
  phaseSpreadDeg: 180,
  delayRmsNs: 200,
  bandpassRipple: 0.1,
  rotatedFeeds: [{ antenna: 1 }, { antenna: 4, feed: 'x' }],
};

export function observed(sky: VisibilityDataset, corruptions: Partial<Corruptions> = {}) {
  const all = { ...INSTRUMENT, ...corruptions };
  return { raw: withCorruptions(sky, all), truth: gainsOfCorruptions(sky, all) };
}

/** Multiplies each gain by amplitude × exp(i phase). */
export function scaled(
  gains: GainDataset,
  polar: (antenna: number, channel: number, time: number, term: number) => number[],
) {
  const block = gains.read();
  const { values, channelCount, timeCount, jonesCount } = block;
  for (let at = 0; at < block.flags.length; at++) {
    const cell = Math.floor(at / jonesCount / timeCount);
    const [amplitude, phase] = polar(
      Math.floor(cell / channelCount),
      cell % channelCount,
      Math.floor(at / jonesCount) % timeCount,
      at % jonesCount,
    );
    const [real, imaginary] = [amplitude * values[2 * at], amplitude * values[2 * at + 1]];
    values.set(
      [
        real * Math.cos(phase) - imaginary * Math.sin(phase),
        real * Math.sin(phase) + imaginary * Math.cos(phase),
      ],
      2 * at,
    );
  }
  return gainsFromBlock(gains.metadata, block);
}

/** For each unflagged gain, its distance from the truth once that has the reference's phase taken out. */
export function errorsOf(
  found: GainBlock,
  truth: GainBlock,
  reference: number,
  isOnePhase = false,
): number[] {
  const perAntenna = found.flags.length / found.antennaCount;
  return [...found.flags.keys()]
    .filter((at) => !found.flags[at])
    .map((at) => {
      const own =
        reference * perAntenna + (at % perAntenna) - (isOnePhase ? at % found.jonesCount : 0);
      const phase =
        Math.atan2(truth.values[2 * at + 1], truth.values[2 * at]) -
        Math.atan2(truth.values[2 * own + 1], truth.values[2 * own]);
      const size = Math.hypot(truth.values[2 * at], truth.values[2 * at + 1]);
      return Math.hypot(
        found.values[2 * at] - size * Math.cos(phase),
        found.values[2 * at + 1] - size * Math.sin(phase),
      );
    });
}

export const greatest = (values: Iterable<number>) => [...values].reduce((a, b) => Math.max(a, b));
export const mean = (values: Iterable<number>) =>
  [...values].reduce((a, b) => a + b) / [...values].length;

/** A folder to write inputs to, and to run tasks in. */
export function workbench() {
  const folder = scratchFolder();
  const warnings: string[] = [];
  const path = (name: string) => join(folder, name);
  return {
    path,
    warnings,
    visibilities(name: string, dataset: VisibilityDataset) {
      visibilityWriterFor(name)(dataset, path(name));
      return path(name);
    },
    gains(name: string, gains: GainDataset) {
      gainWriterFor(name)(gains, path(name));
      return path(name);
    },
    async run<Result extends object>(
      task: Task<Task['parameters'], Result>,
      given: Record<string, unknown>,
      job: Partial<Job> = {},
    ) {
      return task.run(
        parseParameters(task, given),
        inlineJob({ warn: (message) => warnings.push(message), ...job }),
      );
    },
  };
}

export function readGains(path: string) {
  const gains = openGains(path);
  const block = gains.read();
  gains.close();
  return { ...block, metadata: gains.metadata };
}

export function readVisibilities(path: string) {
  const dataset = openVisibilities(path);
  const block = dataset.read();
  dataset.close();
  return { ...block, metadata: dataset.metadata };
}
