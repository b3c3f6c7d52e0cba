import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { readAntennaMetrics } from '../hera/antenna-metrics.ts';
import { readFlagLayers } from './read.ts';

function fileOf(text: string) {
  const path = join(scratchFolder(), 'flags');
  writeFileSync(path, text);
  return path;
}

const rulesOf = (text: string) => readFlagLayers(fileOf(text))[0].rules;

test('every key of a-priori flags becomes rules', () => {
  const text =
    'freq_flags: [[0, 110e6]]\nchannel_flags: [3, [5, 6]]\nJD_flags: [[2458838.01, 2458838.03]]\nLST_flags: [[23, 1]]\nintegration_flags: [9]\nex_ants: [4, [11, Jee]]';
  expect(rulesOf(text)).toEqual([
    { kind: 'box', frequency: [0, 110e6] },
    { kind: 'box', channels: [3, 3] },
    { kind: 'box', channels: [5, 6] },
    { kind: 'box', timeJd: [2458838.01, 2458838.03] },
    { kind: 'box', lstHours: [23, 1] },
    { kind: 'box', integrations: [9, 9] },
    { kind: 'antennas', antennas: [{ antenna: 4 }, { antenna: 11, feed: 'e' }] },
  ]);
});

test.each(['0\r\n50x\r\n', 'Bad antennas\n0.0e+00, 50 Jxx # low: power', "[0, (50, 'x')]"])(
  '%j is a list of antennas',
  (text) => {
    expect(rulesOf(text)).toEqual([
      { kind: 'antennas', antennas: [{ antenna: 0 }, { antenna: 50, feed: 'x' }] },
    ]);
  },
);

test("a layers file's masks lie relative to it", () => {
  const path = fileOf(
    '{"layers": [{"reason": "RFI", "rules": [{"kind": "mask", "path": "a.h5"}]}]}',
  );
  expect(readFlagLayers(path)[0].rules).toEqual([
    { kind: 'mask', path: join(dirname(path), 'a.h5') },
  ]);
});

test.each([
  ['\nchannel_flags: [[6, 5]]', /line 2, channel_flags: expected a range that increases/],
  ['1\n2-5', /line 2: expected an antenna number/],
  [
    '{"layers": [{"reason": "", "rules": [{"kind": "box", "time": [1, 2]}]}]}',
    /layers.0.rules.0: .*"time"/,
  ],
])('%j is refused', (text, message) => expect(() => rulesOf(text)).toThrow(message));

test("hera_qm's HDF5 metrics are read", () => {
  const { excluded, dead, metrics } = readAntennaMetrics(
    join(import.meta.dirname, '../hera/fixtures/ant_metrics.hdf5'),
  );
  expect(excluded).toHaveLength(3);
  expect(dead).toEqual([{ antenna: 300, feed: 'n' }]);
  expect(metrics.corr).toContainEqual({ antenna: 3, feed: 'e', value: 0.25 });
});

test.skipIf(!hasRealData)("HERA's JSON metrics are read", () => {
  const { excluded, metrics } = readAntennaMetrics(
    realData('hera-redcal', 'zen.2458098.43124.HH.uv.ant_metrics.json'),
  );
  expect(excluded).toEqual([{ antenna: 50, feed: 'x' }]);
  expect(metrics.meanVijXPol[0]).toEqual({
    antenna: 40,
    feed: 'x',
    value: expect.closeTo(0.8349768, 7) as number,
  });
});
