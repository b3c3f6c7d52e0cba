import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flagTableFrom } from '../../science/flagging/collapse.ts';
import { TABLE_TYPES } from '../../science/flagging/flag-table.ts';
import { withoutFlags } from '../../science/flagging/layers.ts';
import type { FlagRule } from '../../science/flagging/rules.ts';
import { withFlagLayers } from '../../tasks/flagging/layers.ts';
import { expectOnlyInputErrors } from '../../testing/damage.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { openUvflag } from './read.ts';
import { writeUvflag } from './write.ts';

const ANTENNA_FILE = join(import.meta.dirname, 'fixtures', 'antenna.h5');
const clean = withoutFlags(noiseDataset({ antennaNumbers: [0, 7, 9] }));

function flagsOf(...rules: FlagRule[]) {
  const flagged = withFlagLayers(clean, [{ reason: '', rules }]);
  const { flags } = flagged.read();
  flagged.close();
  return flags;
}

test("pyuvdata's antenna flag reaches every correlation of that feed, at that time and channel", () => {
  const feed = flagsOf({ kind: 'antennas', antennas: [{ antenna: 7, feed: 'y' }] });
  const pixel = flagsOf({ kind: 'box', channels: [2, 2], integrations: [1, 1] });
  expect(flagsOf({ kind: 'mask', path: ANTENNA_FILE })).toEqual(
    feed.map((flag, at) => flag & pixel[at]),
  );
});

test.each(TABLE_TYPES)('a %s file gives back the flags that it can hold', (type) => {
  const rules: FlagRule[] = [{ kind: 'box', channels: [1, 2], integrations: [2, 2] }];
  if (type !== 'waterfall') rules.push({ kind: 'antennas', antennas: [{ antenna: 9, feed: 'x' }] });
  const path = join(scratchFolder(), 'flags.h5');
  writeUvflag(flagTableFrom(withFlagLayers(clean, [{ reason: '', rules }]), type), path);
  expect(flagsOf({ kind: 'mask', path })).toEqual(flagsOf(...rules));
});

test("another night's flags are refused", () => {
  const layers = [{ reason: '', rules: [{ kind: 'mask' as const, path: ANTENNA_FILE }] }];
  expect(() => withFlagLayers(noiseDataset({ startJd: 2459001.25 }), layers)).toThrow(
    /antenna.h5: expected flags .* 2020-05-31.*2020-05-30/,
  );
});

test.skipIf(!hasRealData)(
  'a file with the old spectral-window axis and an ITRF site is read',
  () => {
    const table = openUvflag(realData('flags', 'zen.2457698.40355.xx.HH.uvcAA.testuvflag.h5'));
    expect(table.header).toMatchObject({ type: 'baseline', mode: 'metric', label: 'test_file' });
    expect(table.header.telescope?.site.latitude).toBeCloseTo(-0.5362, 4);
    expect(table.readMetrics(568, 2).metric).toHaveLength(512);
    table.close();
  },
);

test('a damaged file gives a message', () => {
  const path = join(scratchFolder(), 'damaged.h5');
  copyFileSync(ANTENNA_FILE, path);
  expectOnlyInputErrors([path], () => openUvflag(path).close(), 40);
});
