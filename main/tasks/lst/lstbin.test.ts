import { copyFileSync, existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { horizonToIcrs, observerAt } from '../../science/astrometry/horizon.ts';
import { siderealTime } from '../../science/astrometry/sidereal-time.ts';
import { TURN } from '../../science/constants.ts';
import { indicesWhere, range } from '../../science/numerics/indices.ts';
import { nearestTurn } from '../../science/numerics/turns.ts';
import { sphericalAngles, vectorAt } from '../../science/numerics/vectors.ts';
import { conjugateBaselines } from '../../science/visibilities/conjugate.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { pointSource } from '../../science/visibilities/testing/point-source.ts';
import { pickSamples, viewOf } from '../../science/visibilities/view.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { driftScanMetadata } from '../../testing/visibilities.ts';
import { binHere, jdAtLst, noisyNight, readWhole, writeNights } from './testing/nights.ts';

const nightsOf = (count: number, make: (night: number) => VisibilityDataset) =>
  writeNights(scratchFolder(), Array.from(range(0, count), make));

const bin = (inputs: string[], given?: object, job?: object) =>
  binHere(scratchFolder(), inputs, given, job);

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

test('a source that crosses the zenith at 0 h is binned to its fringe at each bin’s centre', async () => {
  const { site } = driftScanMetadata().telescope;
  const overhead = horizonToIcrs(
    observerAt(site, jdAtLst(0, 0), earthOrientation()),
    Float64Array.of(0, 0, 1),
  );
  const { longitude: ra, latitude: dec } = sphericalAngles(vectorAt(overhead, 0));
  const inputs = nightsOf(3, (night) => {
    const startJd = jdAtLst(23.99 + 0.0007 * night, night);
    return pointSource(driftScanMetadata({ startJd, timeCount: 7 }), { ra, dec });
  });
  const worstMiss = async (rephase: boolean) => {
    const { means } = await bin(inputs, { rephase });
    const { data } = pointSource(means, { ra, dec }).read();
    return Math.max(...means.data.map((value, at) => Math.abs(value - data[at])));
  };
  expect(await worstMiss(false)).toBeGreaterThan(0.05);
  // What is left is two days of aberration and precession, on baselines of 100 wavelengths.
  expect(await worstMiss(true)).toBeLessThan(3e-3);
});

test('noise falls as 1/√N, and across 24 h every sample lands in one bin', async () => {
  const options = { timeCount: 20, channelCount: 64, antennaNumbers: [1, 2, 3] };
  const inputs = nightsOf(16, (night) =>
    noisyNight(night, 0, 1, { ...options, startJd: jdAtLst(23.97 + 1e-4 * night, night) }),
  );
  for (const count of [1, 4, 16]) {
    const { means, deviations, result } = await bin(inputs.slice(0, count), { clipSigma: 0 });
    const { rows, sampleCounts, data } = means;
    expect(sum(sampleCounts)).toBe(count * 20 * 6 * 64 * 4);
    const times = rows.timeJd.filter((_, row) => row % 6 === 0);
    const lsts = rows.lst.filter((_, row) => row % 6 === 0);
    expect(result.lstRangeHours.map(Math.round)).toEqual([24, 0]);
    lsts.forEach((lst, at) => {
      const own = siderealTime(times[at], means.telescope.site.longitude, earthOrientation());
      expect(nearestTurn(own - lst)).toBeCloseTo(0, 7);
      if (at === 0) return;
      expect(nearestTurn(lst - lsts[at - 1])).toBeCloseTo(TURN / 4012, 12);
      expect(86400 * (times[at] - times[at - 1])).toBeCloseTo(21.4766, 3);
    });
    const meanOver = (term: (sample: number) => number) =>
      sum(sampleCounts.map((_, sample) => term(sample))) / sampleCounts.length;
    expect(meanOver((at) => sampleCounts[at] * data[2 * at] ** 2)).toBeCloseTo(1, 1);
    expect(meanOver((at) => deviations.data[2 * at] ** 2 + 1 / sampleCounts[at])).toBeCloseTo(1, 1);
  }
});

test('a spike is clipped among five samples, and kept among four', async () => {
  const inputs = nightsOf(5, (night) => {
    const data = noisyNight(night, 10 + night, 0, { timeCount: 1, polarizations: ['xx'] });
    if (night === 2) data.block.data[0] = data.block.data[2] = 1000;
    if (night === 4) data.block.flags[1] = 1;
    return data;
  });
  const { means, deviations, result } = await bin(inputs);
  expect([...means.sampleCounts.subarray(0, 3)]).toEqual([4, 4, 5]);
  expect([...means.data.subarray(0, 6)]).toEqual([12, 0, 258.5, 0, 12, 0]);
  expect(deviations.data[4]).toBeCloseTo(Math.SQRT2, 6);
  expect(result.nights.map((night) => night.clippedFraction > 0)).toEqual([
    false,
    false,
    true,
    false,
    false,
  ]);
});

test('neither the order of files, baselines or polarizations, nor conjugation, nor memory, changes the result', async () => {
  const night = (index: number) => noisyNight(index, 3, 1, { timeCount: 5, channelCount: 70 });
  const plain = await bin(nightsOf(6, night));
  const muddled = nightsOf(6, (index) => {
    if (index === 0) return night(index);
    const picked = pickSamples(night(index), {
      rows: range(0, 50).sort((a, b) => ((a * 7 + index) % 50) - ((b * 7 + index) % 50)),
      polarizations: range(0, 4).map((at) => (at + index) % 4),
    });
    return index % 2 ? conjugateBaselines(picked, 'ant2<ant1') : picked;
  });
  const { means, deviations } = await bin(muddled.reverse(), {}, { memoryBytes: 2e5 });
  expect(means.rows).toEqual(plain.means.rows);
  for (const name of ['data', 'flags', 'sampleCounts'] as const)
    expect(Buffer.from(means[name].buffer).equals(Buffer.from(plain.means[name].buffer))).toBe(
      true,
    );
  expect([...deviations.data.subarray(600, 900)]).toEqual([
    ...plain.deviations.data.subarray(600, 900),
  ]);
});

test('nights may lack antennas, and hold a polarization to a file, in either precision', async () => {
  const [xx, yy, fewer] = [
    noisyNight(0, 1, 0, { timeCount: 1, polarizations: ['xx'] }),
    noisyNight(0, 2, 0, { timeCount: 1, polarizations: ['yy'], precision: 'double' }),
    noisyNight(1, 5, 0, { timeCount: 1, polarizations: ['yy', 'xx'] }),
  ];
  const without = (dataset: VisibilityDataset, antenna: number) => {
    const { rows, telescope } = dataset.metadata;
    const kept = indicesWhere(
      10,
      (row) => ![rows.antenna1[row], rows.antenna2[row]].includes(antenna),
    );
    const { metadata, read } = pickSamples(dataset, { rows: kept });
    const antennas = telescope.antennas.filter(({ number }) => number !== antenna);
    return viewOf(dataset, { ...metadata, telescope: { ...telescope, antennas } }, read);
  };
  const inputs = writeNights(scratchFolder(), [
    without(xx, 12),
    without(yy, 12),
    without(fewer, 0),
  ]);
  const { means } = await bin(inputs, { rephase: false });
  const cell = (first: number, second: number) => {
    const row = means.rows.antenna1.findIndex(
      (each, at) => each === first && means.rows.antenna2[at] === second,
    );
    return row < 0
      ? []
      : [means.data[20 * row], means.data[20 * row + 2], means.sampleCounts[10 * row]];
  };
  expect(means.polarizations).toEqual(['xx', 'yy']);
  expect([cell(0, 3), cell(3, 11), cell(3, 12), cell(0, 12)]).toEqual([
    [1, 2, 1],
    [3, 3.5, 2],
    [5, 5, 1],
    [],
  ]);
});

test('groups take the nights in turn, and adjoining ranges share out the bins', async () => {
  const inputs = [0, 1, 3, 4, 5].flatMap((night) =>
    nightsOf(1, () =>
      noisyNight(night, 2 ** night, 0, { timeCount: 9, startJd: jdAtLst(23.99, night) }),
    ),
  );
  const { result } = await bin(inputs, { groups: 3 });
  expect(
    result.groups.map(({ output, nights }) => [
      basename(output),
      nights,
      readWhole(output).data[0],
    ]),
  ).toEqual([
    ['lst.grp1.of3.uvh5', [2459100, 2459104], 8.5],
    ['lst.grp2.of3.uvh5', [2459101, 2459105], 17],
    ['lst.grp3.of3.uvh5', [2459103], 8],
  ]);
  const whole = await bin(inputs);
  const halves = [
    await bin(inputs, { lstRange: '23,0.003' }),
    await bin(inputs, { lstRange: '0.003,23' }),
  ];
  expect(halves.flatMap(({ means }) => [...means.rows.timeJd])).toEqual([
    ...whole.means.rows.timeJd,
  ]);
  expect(halves.flatMap(({ means }) => [...means.data])).toEqual([...whole.means.data]);
  expect((await bin(inputs, { nights: '2459101,2459103' })).means.data[0]).toBe(5);
});

test.skipIf(!existsSync('/proc/self/fd'))('open files do not grow with the nights', async () => {
  const inputs = nightsOf(64, (night) => noisyNight(night, 1, 1, { antennaNumbers: [0, 1] }));
  const openCount = () => readdirSync('/proc/self/fd').length;
  const before = openCount();
  let most = 0;
  const checkpoint = () => void (most = Math.max(most, openCount()));
  const { means } = await bin(inputs, { clipSigma: 0 }, { checkpoint, memoryBytes: 1e6 });
  expect(sum(means.sampleCounts)).toBe(64 * 3 * 3 * 5 * 4);
  expect(most - before).toBeLessThan(55);
  expect(openCount()).toBe(before);
});

test('what cannot be binned gets the reason', async () => {
  const night = (index: number, options = {}) => noisyNight(index, 1, 1, options);
  const shifted = night(2);
  shifted.metadata.channels.frequency[3] += 500;
  const phased = night(3);
  phased.metadata.phaseCentres = [
    { id: 0, kind: 'sidereal', name: 'EoR0', frame: 'icrs', ra: 0, dec: 0 },
  ];
  const folder = scratchFolder();
  const [good, wider, apart, tracking] = writeNights(folder, [
    night(0),
    night(1, { channelCount: 6 }),
    shifted,
    phased,
  ]);
  const copy = join(folder, 'copy.uvh5');
  copyFileSync(good, copy);
  const refusals: [string[], object, RegExp][] = [
    [
      [good, wider],
      {},
      /1\.uvh5: its channels differ .* expected 5 from 150 MHz to 150\.4 MHz, found 6/,
    ],
    [[good, apart], {}, /expected a frequency of 150\.3 MHz in channel 3, found 150\.3005 MHz/],
    [[good, tracking], {}, /phased to "EoR0"\. Unphase them with phase --drift/],
    [[good, copy], {}, /copy\.uvh5: .*0\.uvh5 also holds baseline 0_0 at 2020/],
    [[good], { groups: 2 }, /at least 2 nights for 2 groups, found 1/],
    [[good], { nights: '2459000' }, /no night 2459000\. Their nights are 2459100/],
    [[good], { lstRange: '5,6' }, /from LST 5 h to 6 h\. These nights run from 1\.002 h/],
    [[good], { output: join(folder, 'lst.uvfits') }, /ending in \.uvh5/],
  ];
  for (const [inputs, given, reason] of refusals)
    await expect(bin(inputs, given)).rejects.toThrow(reason);
  expect(sum((await bin([good, good])).means.sampleCounts)).toBe(3 * 10 * 5 * 4);
});
