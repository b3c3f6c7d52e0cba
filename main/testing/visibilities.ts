import fc from 'fast-check';
import { earthOrientation } from '../formats/iers/table.ts';
import { siderealTime } from '../science/astrometry/sidereal-time.ts';
import { enuToItrfOffset, siteFromGeodetic } from '../science/astrometry/site.ts';
import { DEGREE, SECONDS_PER_DAY } from '../science/constants.ts';
import { seededRandom } from '../science/numerics/random.ts';
import { subtract, type Vector3 } from '../science/numerics/vectors.ts';
import { linearFeeds } from '../science/telescopes/telescope.ts';
import {
  allocateBlock,
  datasetFromBlock,
  type Precision,
  shapeOf,
} from '../science/visibilities/dataset.ts';
import { allocateRows, type VisibilityMetadata } from '../science/visibilities/metadata.ts';
import type { Polarization } from '../science/visibilities/polarization.ts';

export interface NoiseOptions {
  seed?: number;
  antennaNumbers?: number[];
  timeCount?: number;
  channelCount?: number;
  polarizations?: Polarization[];
  precision?: Precision;
  startJd?: number;
}

/** An unprojected drift scan on a scattered array: every pair, autos too, every 10 s. */
export function driftScanMetadata(options: NoiseOptions = {}): VisibilityMetadata {
  const { seed = 1, antennaNumbers = [0, 3, 11, 12], timeCount = 3, channelCount = 5 } = options;
  const { polarizations = ['xx', 'yy', 'xy', 'yx'], startJd = 2459000.25 } = options;
  const random = seededRandom(seed);
  const site = siteFromGeodetic(-30.7 * DEGREE, 21.4 * DEGREE, 1050);
  const places = antennaNumbers.map((): Vector3 => [
    100 * random.normal(),
    100 * random.normal(),
    random.normal(),
  ]);
  const pairs = places.flatMap((_, first) =>
    places.map((_, second) => [first, second]).slice(first),
  );
  const rows = allocateRows(timeCount * pairs.length);
  for (let time = 0, row = 0; time < timeCount; time++) {
    const jd = startJd + (10 * time) / SECONDS_PER_DAY;
    const lst = siderealTime(jd, site.longitude, earthOrientation());
    for (const [first, second] of pairs) {
      rows.antenna1[row] = antennaNumbers[first];
      rows.antenna2[row] = antennaNumbers[second];
      rows.timeJd[row] = jd;
      rows.lst[row] = rows.apparentRa[row] = lst;
      rows.uvw.set(subtract(places[second], places[first]), 3 * row++);
    }
  }
  rows.integrationTime.fill(10);
  rows.apparentDec.fill(site.latitude);
  const antennas = antennaNumbers.map((number, index) => ({
    number,
    name: `A${number}`,
    position: enuToItrfOffset(site, places[index]),
    diameter: 14,
    mount: 'fixed' as const,
    feeds: linearFeeds('east'),
  }));
  return {
    telescope: { name: 'Testbed', instrument: 'Testbed', site, antennas },
    rows,
    channels: {
      frequency: Float64Array.from({ length: channelCount }, (_, channel) => 150e6 + 1e5 * channel),
      width: new Float64Array(channelCount).fill(1e5),
      windowId: new Int32Array(channelCount),
    },
    polarizations,
    phaseCentres: [{ id: 0, kind: 'unprojected', name: 'zenith' }],
    units: 'Jy',
    polarizationConvention: 'sum',
    history: 'Seeded noise.',
    keywords: {},
  };
}

/** Noise with real parallel-hand autos, a tenth of it flagged, and sample counts from 1 to 4. */
export function noiseDataset(options: NoiseOptions = {}) {
  const metadata = driftScanMetadata(options);
  const random = seededRandom(options.seed ?? 1, 1);
  const block = allocateBlock(shapeOf(metadata), options.precision ?? 'single');
  for (let sample = 0; sample < block.flags.length; sample++) {
    const row = Math.floor(sample / (block.channelCount * block.polarizationCount));
    const [first, second] = metadata.polarizations[sample % block.polarizationCount];
    const isReal =
      metadata.rows.antenna1[row] === metadata.rows.antenna2[row] &&
      (first === second || first === 'p');
    block.data[2 * sample] = isReal ? 10 + random.uniform() : random.normal();
    block.data[2 * sample + 1] = isReal ? 0 : random.normal();
    block.flags[sample] = Number(random.uniform() < 0.1);
    block.sampleCounts[sample] = 1 + Math.floor(4 * random.uniform());
  }
  return datasetFromBlock(metadata, block);
}

/** Options for `noiseDataset`, with antenna numbers on both sides of 255 and 2047. */
export const anyNoiseOptions: fc.Arbitrary<NoiseOptions> = fc.record({
  seed: fc.nat(),
  antennaNumbers: fc.subarray([0, 1, 2, 7, 254, 255, 256, 300, 2047, 2048, 3000], {
    minLength: 2,
    maxLength: 5,
  }),
  timeCount: fc.integer({ min: 1, max: 4 }),
  channelCount: fc.integer({ min: 1, max: 9 }),
  polarizations: fc.constantFrom<Polarization[]>(
    ['xx'],
    ['xx', 'yy'],
    ['xx', 'yy', 'xy', 'yx'],
    ['rr', 'll', 'rl', 'lr'],
    ['pI'],
  ),
  precision: fc.constantFrom<Precision>('single', 'double'),
});
