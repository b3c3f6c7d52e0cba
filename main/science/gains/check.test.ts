import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { DEGREE } from '../constants.ts';
import { checkGains } from './check.ts';
import { type GainBlock, type GainDataset, gainsFromBlock } from './dataset.ts';
import { noiseGains } from './testing/gains.ts';
import { timesAt } from './times.ts';

const findingsOf = (gains: GainDataset) =>
  checkGains(gains, { earthOrientation: earthOrientation() });

function spoiled(spoil: (block: GainBlock) => unknown, gains = noiseGains()) {
  const block = gains.read();
  block.flags.fill(0);
  spoil(block);
  return gainsFromBlock(gains.metadata, block);
}

const { times } = noiseGains().metadata;

test('sound gains and delays have no findings, whatever lies under their flags', () => {
  expect(findingsOf(noiseGains({ solution: 'delay' }))).toEqual([]);
  expect(
    findingsOf(spoiled(({ values, flags }) => [values.fill(NaN, 0, 2), flags.fill(1, 0, 1)])),
  ).toEqual([]);
});

test.each([
  ['not-finite-unflagged', spoiled(({ values }) => values.fill(NaN, 1, 3)), /2 of them/],
  ['zero-gains-unflagged', spoiled(({ values }) => values.fill(0, 0, 7)), /3 of them/],
  ['all-flagged', spoiled(({ flags }) => flags.fill(1)), /Every solution/],
  ['antennas-flagged', spoiled(({ flags }) => flags.fill(1, 30, 90)), /: 3, 11\./],
  [
    'delays-implausible',
    spoiled(({ values }) => values.fill(-40), noiseGains({ solution: 'delay' })),
    /40.0 s/,
  ],
  [
    'lst-mismatch',
    noiseGains({}, { times: { ...times, lst: times.lst.map((lst) => lst + 0.1) } }),
    /LSTs disagree/,
  ],
  [
    'times-overlap',
    noiseGains({}, { times: { ...times, rangeJd: Float64Array.of(0, 2, 1, 3, 3, 4) } }),
    /18:00:10/,
  ],
  ['reference-unknown', noiseGains({}, { style: 'sky', referenceAntennaName: 'B9' }), /"B9"/],
  [
    'time-step-in-seconds',
    noiseGains(
      {},
      {
        times: timesAt(
          times.timeJd.map((_, time) => 2459000 + 10 * time),
          times.integrationTime,
          21.4 * DEGREE,
          earthOrientation(),
        ),
      },
    ),
    /10 s are 10 days apart/,
  ],
])('finds %s', (code, gains, message) => {
  expect(findingsOf(gains)).toMatchObject([{ code, message: expect.stringMatching(message) }]);
});
