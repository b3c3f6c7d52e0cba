import fc from 'fast-check';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { driftScanMetadata } from '../../../testing/visibilities.ts';
import { SECONDS_PER_DAY } from '../../constants.ts';
import { seededRandom } from '../../numerics/random.ts';
import { allocateGains, gainsFromBlock } from '../dataset.ts';
import type { GainMetadata, JonesTerm } from '../metadata.ts';
import { timesAt } from '../times.ts';

export interface GainOptions {
  seed?: number;
  antennaNumbers?: number[];
  timeCount?: number;
  channelCount?: number;
  jones?: JonesTerm[];
  solution?: GainMetadata['solution'];
  hasQuality?: boolean;
  hasTotalQuality?: boolean;
}

/** Random solutions every 10 s, a tenth of them flagged. Delays hold from 140 to 160 MHz. */
export function noiseGains(options: GainOptions = {}, changes: Partial<GainMetadata> = {}) {
  const { seed = 1, timeCount = 3, jones = ['xx', 'yy'], solution = 'gain' } = options;
  const { telescope, channels } = driftScanMetadata({ ...options, seed: 1, timeCount: 1 });
  const jds = Float64Array.from(
    { length: timeCount },
    (_, time) => 2459000.25 + (10 * time) / SECONDS_PER_DAY,
  );
  const band = {
    frequency: Float64Array.of(150e6),
    width: Float64Array.of(20e6),
    windowId: Int32Array.of(0),
  };
  const metadata: GainMetadata = {
    telescope,
    solution,
    antennas: Int32Array.from(telescope.antennas, ({ number }) => number),
    channels: solution === 'gain' ? channels : band,
    wideBand: solution === 'delay',
    times: timesAt(
      jds,
      jds.map(() => 10),
      telescope.site.longitude,
      earthOrientation(),
    ),
    jones,
    convention: 'divide',
    style: 'redundant',
    hasQuality: options.hasQuality ?? true,
    hasTotalQuality: options.hasTotalQuality ?? false,
    provenance: {},
    history: 'Seeded noise.',
    keywords: {},
    ...changes,
  };
  const random = seededRandom(seed);
  const block = allocateGains(metadata);
  block.values = block.values.map(() => random.normal() * (solution === 'gain' ? 1 : 1e-7));
  block.flags = block.flags.map(() => Number(random.uniform() < 0.1));
  block.quality = block.quality?.map(() => random.uniform());
  block.totalQuality = block.totalQuality?.map(() => random.uniform());
  return gainsFromBlock(metadata, block);
}

export const anyGainOptions: fc.Arbitrary<GainOptions> = fc.record({
  seed: fc.nat(),
  antennaNumbers: fc.subarray([0, 1, 7, 256, 3000], { minLength: 2 }),
  timeCount: fc.integer({ min: 1, max: 4 }),
  channelCount: fc.integer({ min: 1, max: 6 }),
  jones: fc.constantFrom<JonesTerm[]>(['xx'], ['xx', 'yy'], ['rr', 'll', 'rl', 'lr']),
  solution: fc.constantFrom('gain', 'delay'),
  hasQuality: fc.boolean(),
  hasTotalQuality: fc.boolean(),
});
