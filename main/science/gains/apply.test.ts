import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openGains } from '../../formats/gain-formats.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { trueGains } from '../corruptions/true-gains.ts';
import { linearFeeds } from '../telescopes/telescope.ts';
import { pickSamples } from '../visibilities/view.ts';
import { withGains } from './apply.ts';
import { type GainBlock, gainsFromBlock } from './dataset.ts';
import type { GainMetadata } from './metadata.ts';

const pair = () =>
  noiseDataset({ antennaNumbers: [4, 9], timeCount: 1, channelCount: 1, precision: 'double' });

/** Antenna 4's terms xx, yy, xy and yx, then antenna 9's. */
function gainsOf(values: number[], changes: Partial<GainMetadata> = {}, flagged: number[] = []) {
  const template = trueGains(pair().metadata, { seed: 0, leakage: values.length > 8 ? 1 : 0 });
  const block: GainBlock = { ...template.read(), values: Float64Array.from(values) };
  for (const at of flagged) block.flags[at] = 1;
  return gainsFromBlock({ ...template.metadata, ...changes }, block);
}

const cross = { rows: Int32Array.of(1) };
const closeTo = (values: Iterable<number>) =>
  Array.from(values, (x): unknown => expect.closeTo(x, 10));

test('a correlation is multiplied by the first gain and the conjugate of the second', () => {
  const [a, b, c, d, e, f, g, h] = pair().read(cross).data;
  // gₓ = 2i and gᵧ = 1 at the first antenna; gₓ = i and gᵧ = 3 at the second.
  const gains = gainsOf([0, 2, 1, 0, 0, 1, 3, 0]);
  const expected = closeTo([2 * a, 2 * b, 3 * c, 3 * d, -6 * f, 6 * e, h, -g]);
  expect([...withGains(pair(), gains, { direction: 'corrupt' }).read(cross).data]).toEqual(
    expected,
  );
  const multiplying = {
    ...gains,
    metadata: { ...gains.metadata, convention: 'multiply' as const },
  };
  expect([...withGains(pair(), multiplying).read(cross).data]).toEqual(expected);
});

test("Jxy lets the first antenna's y into its x, and the second's comes conjugated", () => {
  const [a, b, c, d, e, f, g, h] = pair().read(cross).data;
  const unit = [1, 0, 1, 0, 0, 0, 0, 0];
  const leaky = [1, 0, 1, 0, 0, 1, 0, 0];
  const read = (values: number[]) => [
    ...withGains(pair(), gainsOf(values), { direction: 'corrupt' }).read(cross).data,
  ];
  expect(read([...leaky, ...unit])).toEqual(closeTo([a - h, b + g, c, d, e - d, f + c, g, h]));
  expect(read([...unit, ...leaky])).toEqual(closeTo([a + f, b - e, c, d, e, f, g + d, h - c]));
});

test('calibrating undoes corrupting, in whatever order the polarizations are read', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(0, 0.2),
      fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 }),
      (seed, leakage, order) => {
        const data = noiseDataset({ seed, precision: 'double' });
        const gains = trueGains(data.metadata, {
          seed,
          leakage,
          gainSpread: 0.3,
          delayRmsNs: 90,
          driftPhaseDeg: 30,
        });
        const request = { polarizations: Int32Array.from(order), rows: Int32Array.of(22, 1, 13) };
        const restored = withGains(withGains(data, gains, { direction: 'corrupt' }), gains);
        expect([...restored.read(request).data]).toEqual(closeTo(data.read(request).data));
        expect(restored.metadata).toMatchObject({ units: 'Jy', polarizationConvention: 'sum' });
      },
    ),
    { numRuns: 20 },
  );
});

test('a flagged, zero or missing gain flags its samples and leaves their values', () => {
  const before = pair().read(cross);
  for (const gains of [
    gainsOf([2, 0, 2, 0, 2, 0, 2, 0], {}, [1]),
    gainsOf([2, 0, 0, 0, 2, 0, 2, 0]),
  ]) {
    const { data, flags } = withGains(pair(), gains).read(cross);
    expect([...flags]).toEqual([before.flags[0], 1, before.flags[2], 1]);
    expect([data[0], data[2]]).toEqual([before.data[0] / 4, before.data[2]]);
  }
  const strangers = gainsOf([2, 0, 2, 0, 2, 0, 2, 0], { antennas: Int32Array.of(4, 5) });
  expect(withGains(pair(), strangers).read(cross)).toMatchObject({
    data: before.data,
    flags: Uint8Array.of(1, 1, 1, 1),
  });
});

test('feeds are matched by where they point', () => {
  const { telescope } = pair().metadata;
  const antennas = telescope.antennas.map((antenna) => ({
    ...antenna,
    feeds: linearFeeds('north'),
  }));
  const gains = gainsOf([2, 0, 1, 0, 2, 0, 1, 0], { telescope: { ...telescope, antennas } });
  const [before, after] = [pair(), withGains(pair(), gains)].map((one) => one.read(cross).data);
  expect([after[0], after[2]]).toEqual([before[0], before[2] / 4]);
});

test('gains that do not cover the data are refused with the reason', () => {
  const gains = gainsOf([1, 0, 1, 0, 1, 0, 1, 0]);
  const data = (options: object) =>
    noiseDataset({ antennaNumbers: [4, 9], timeCount: 1, channelCount: 1, ...options });
  expect(() => withGains(data({ channelCount: 2 }), gains)).toThrow('a channel at 150.1 MHz');
  expect(() => withGains(data({ timeCount: 2 }), gains)).toThrow('the nearest solution is at');
  expect(withGains(data({ timeCount: 2 }), gains, { nearestTime: true }).read().rowCount).toBe(6);
  expect(() => withGains(data({ polarizations: ['rr'] }), gains)).toThrow('the polarization rr');
  expect(() => withGains(data({ antennaNumbers: [1] }), gains)).toThrow('None of the antennas');
  const full = gainsOf([1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0]);
  expect(() => withGains(pickSamples(pair(), { polarizations: Int32Array.of(0) }), full)).toThrow(
    'Leakage mixes',
  );
  expect([...withGains(pair(), full).read(cross).flags]).toEqual([1, 1, 1, 1]);
});

// The fixture is made by scripts/peers/observations.py.
test.skipIf(!hasRealData)("HERA's own solutions calibrate its data as uvcalibrate does", () => {
  const data = openVisibilities(realData('uvh5', 'zen.2458098.45361.HH_downselected.uvh5'));
  const gains = openGains(realData('cal', 'zen.2458098.45361.HH.omni_downselected.calfits'));
  onTestFinished(() => [data, gains].forEach((file) => file.close()));
  const text = readFileSync(`${import.meta.dirname}/fixtures/calibrated.json`, 'utf8');
  const expected = JSON.parse(text) as { HERA: Parameters<typeof expectPeerVisibilities>[1] };
  expectPeerVisibilities(withGains(data, gains), expected.HERA);
});
