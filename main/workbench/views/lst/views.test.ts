import { expect, test } from 'vitest';
import { range } from '../../../science/numerics/indices.ts';
import { binHere, jdAtLst, noisyNight, writeNights } from '../../../tasks/lst/testing/nights.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import coverageView from '../lst-coverage.view.ts';
import noiseView from '../lst-noise.view.ts';
import residualView from '../lst-residual.view.ts';

const request = { checkpoint: () => undefined };
const small = { antennaNumbers: [1, 2], polarizations: ['xx' as const] };
const track = { baseline: [2, 1], polarization: 'xx', rephase: false };

test('both estimates of the noise fall as 1/√N under a bright sky', async () => {
  const options = { ...small, timeCount: 12, channelCount: 1000 };
  const inputs = writeNights(
    scratchFolder(),
    Array.from(range(0, 9), (night) => noisyNight(night, 1000, 3, options)),
  );
  // Bins of 10 s hold one integration of each night.
  const run = noiseView.parameters.parse({ ...track, inputs, binSeconds: 10 });
  const { betweenNights, betweenBins } = await noiseView.compute(run, request);
  expect(betweenNights[0]).toBeNaN();
  for (const count of [2, 3, 9]) {
    for (const noise of [betweenNights, betweenBins])
      expect((noise[count - 1] * Math.sqrt(count)) / 3).toBeCloseTo(1, 1);
  }
});

test('a night’s residual is its level less the mean of all', async () => {
  const folder = scratchFolder();
  const inputs = writeNights(
    folder,
    [1, 2, 9].map((level, night) => noisyNight(night, level, 0, small)),
  );
  const { result } = await binHere(folder, inputs, { rephase: false });
  const frame = {
    timeRange: [2459100, 2459101],
    acrossRange: [1e8, 2e8],
    width: 8000,
    height: 8000,
    quantities: ['real'],
  };
  const asked = {
    run: { ...track, inputs },
    binned: result.groups[0].output,
    night: 2459102,
    frame,
  };
  const { values } = await residualView.compute(residualView.parameters.parse(asked), request);
  expect(new Set(values.real?.filter(Number.isFinite))).toEqual(new Set([5]));
});

test('coverage runs on through 24 h, and a gap is one blank column', async () => {
  const inputs = writeNights(
    scratchFolder(),
    [23.5, 2.5].map((hours, night) =>
      noisyNight(night, 1, 0, { ...small, startJd: jdAtLst(hours, night) }),
    ),
  );
  const asked = coverageView.parameters.parse({ inputs, binSeconds: 3590, lstRange: '1,3' });
  const { edges, depths, isInRange, nights } = await coverageView.compute(asked, request);
  expect(Array.from(edges, (seconds) => seconds / 3600)).toEqual([23, 24, 26, 27]);
  expect([...depths]).toEqual([3, NaN, NaN, NaN, NaN, 3]);
  expect([...isInRange]).toEqual([0, 0, 1]);
  expect(nights.map(({ date }) => date)).toEqual(['2020-09-07', '2020-09-08']);
});
