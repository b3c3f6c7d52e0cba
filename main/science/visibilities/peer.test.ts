// The fixtures are pyuvdata's results, from scripts/peers/operations.py.

import { describe, expect, onTestFinished, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { averageChannels } from './averaging/channels.ts';
import { downsampleInTime } from './averaging/downsample.ts';
import { resampleInTime, upsampleInTime } from './averaging/resample.ts';
import { conjugateBaselines } from './conjugate.ts';
import type { VisibilityDataset } from './dataset.ts';
import { removeEqualization } from './equalization.ts';
import pyuvdata from './fixtures/operations.json' with { type: 'json' };
import redundancy from './fixtures/redundancy.json' with { type: 'json' };
import { phaseTo, recomputeLsts, recomputeUvw, UNPROJECTED, zenithAt } from './phase.ts';
import { compressByRedundancy } from './redundancy/compress.ts';
import { redundantGroupsOfArray } from './redundancy/groups.ts';
import { inflateByRedundancy } from './redundancy/inflate.ts';
import { reorderChannels, reorderPolarizations, reorderRows } from './reorder.ts';
import { selectVisibilities as select } from './select.ts';
import { viewOf } from './view.ts';

function open(...names: string[]) {
  const dataset = openVisibilities(names.map((name) => realData(name)));
  onTestFinished(() => dataset.close());
  return dataset;
}

const hera = () => open('uvh5/zen.2458098.45361.HH_downselected.uvh5');
const heraFull = () => open('uvh5/zen.2458432.34569.uvh5');
const bda = () => open('uvh5/simulated_bda_file.uvh5');
const mwa = () => open('uvfits/1133866760.uvfits');
const nightFile = (time: number) => `hera-nights/zen.2458043.${time}.xx.HH.XRAA.uvh5`;
const night = () => open(nightFile(40141));
const ataFile = (channel: string) =>
  `uvh5/ata.LoA.C${channel}.uvh5_60647_62965_9760406_3c286_0001.uvh5`;

const table = earthOrientation();
const star = { kind: 'sidereal', name: 'target', frame: 'icrs', ra: 0.7, dec: -0.5 } as const;
const toZenith = (source: VisibilityDataset) =>
  phaseTo(source, zenithAt(source.metadata.telescope.site, 2458098.46, table), table);

function acrossTheWrap(source: VisibilityDataset) {
  const lsts = [...new Set(source.metadata.rows.lst)];
  return select(source, { lstRange: [lsts[7] - 1e-6, lsts[2] + 1e-6] });
}

function toEphemeris(source: VisibilityDataset) {
  const days = [-3, -2, -1, 0, 1, 2, 3].map((hour) => hour / 24);
  const timeJd = days.map((day) => source.metadata.rows.timeJd[0] + day);
  const [ra, dec] = [days.map((day) => 0.7 + 0.2 * day), days.map((day) => -0.5 + 0.1 * day)];
  return phaseTo(source, { ...star, kind: 'ephem', timeJd, ra, dec }, table);
}

function equalized(source: VisibilityDataset) {
  const { telescope, channels } = source.metadata;
  const coefficients = Float64Array.from(
    telescope.antennas.flatMap(({ number }) =>
      Array.from(channels.width, (_, channel) => 1 + number / 100 + channel / 50),
    ),
  );
  return viewOf(source, {
    ...source.metadata,
    equalization: { coefficients, convention: 'divide' },
  });
}

const byString = (antennaString: string) => () => select(heraFull(), { antennaString });
const conjugated = (convention) => () =>
  conjugateBaselines(heraFull(), convention, { tolerance: 1 });

const OPERATIONS: Record<keyof typeof pyuvdata, () => VisibilityDataset> = {
  'join times': () => open(...[41632, 40887, 40141].map(nightFile)),
  'join bands': () => open(ataFile('0544'), ataFile('0352')),
  'select antennas': () =>
    select(hera(), { antennas: [0, 11, 12], channels: [[10, 20]], polarizations: ['NN'] }),
  'select names': () => select(hera(), { antennaNames: ['HH1', 'HH13'], timeIndices: [[0, 5]] }),
  'select baselines': () =>
    select(heraFull(), {
      baselines: [
        [1, 0, 'xy'],
        [0, 12, 'xx'],
      ],
    }),
  'select LSTs': () => acrossTheWrap(hera()),
  'select auto': byString('auto'),
  'select cross,-1': byString('cross,-1'),
  'select (0,1)_(12,26),-1_26': byString('(0,1)_(12,26),-1_26'),
  'select 0x_1,12x_12y': byString('0x_1,12x_12y'),
  'select -0_1': byString('-0_1'),
  'phase icrs': () => phaseTo(mwa(), star, table),
  'phase from uvw': () => phaseTo(mwa(), star, table, { uvwFrom: 'uvw' }),
  'phase fk5': () => phaseTo(mwa(), { ...star, frame: 'fk5', epoch: 2010 }, table),
  'phase fk4': () => phaseTo(mwa(), { ...star, frame: 'fk4' }, table),
  'phase a moving star': () =>
    phaseTo(
      mwa(),
      {
        ...star,
        properMotionRaMasPerYear: 3000,
        properMotionDecMasPerYear: -2000,
        distanceParsec: 2,
        radialVelocityKmPerSecond: 30,
      },
      table,
    ),
  'phase a drift scan': () => phaseTo(hera(), star, table),
  'phase to the meridian': () =>
    phaseTo(hera(), { kind: 'driftscan', name: 'north', azimuth: 0, elevation: 1.2 }, table),
  'phase an ephemeris': () => toEphemeris(hera()),
  unphase: () => phaseTo(mwa(), UNPROJECTED, table),
  'unphase from uvw': () => phaseTo(mwa(), UNPROJECTED, table, { uvwFrom: 'uvw' }),
  'phase to a time': () => toZenith(hera()),
  'recompute uvw': () => recomputeUvw(mwa()),
  'recompute LSTs': () => recomputeLsts(heraFull(), table),
  'conjugate ant2<ant1': conjugated('ant2<ant1'),
  'conjugate u>0': conjugated('u>0'),
  'conjugate u<0': conjugated('u<0'),
  'conjugate v>0': conjugated('v>0'),
  'conjugate v<0': conjugated('v<0'),
  'order baseline': () => reorderRows(bda(), { by: 'baseline' }),
  'order ant2': () => reorderRows(hera(), { by: 'ant2', then: 'time', autosFirst: true }),
  'order integration': () => reorderRows(bda(), { by: 'integration' }),
  'order channels': () =>
    reorderChannels(open('uvfits/mojave.uvfits'), {
      windows: 'descending',
      channels: 'descending',
    }),
  'order casa': () => reorderPolarizations(heraFull(), 'casa'),
  'average 3 times': () => downsampleInTime(hera(), { count: 3 }, table),
  'average 4 times, drifting': () =>
    downsampleInTime(night(), { count: 4 }, table, { driftTracking: 'none' }),
  'sum 3 times': () =>
    downsampleInTime(hera(), { count: 3 }, table, { sum: true, dropRagged: true }),
  'average phased times': () => downsampleInTime(toZenith(hera()), { seconds: 30 }, table),
  'split times': () => upsampleInTime(hera(), 4, table, { sum: true }),
  resample: () => resampleInTime(bda(), 8, table),
  'average 5 channels': () => averageChannels(night(), 5),
  'sum 3 channels': () =>
    averageChannels(night(), 3, { sum: true, propagateFlags: true, dropRagged: true }),
  'compress by selecting': () => compressByRedundancy(hera()),
  'compress by averaging': () => compressByRedundancy(hera(), { method: 'average' }),
  inflate: () =>
    inflateByRedundancy(
      compressByRedundancy(open('uvfits/fewant_randsrc_airybeam_Nsrc100_10MHz.uvfits')),
    ),
  'remove equalization': () => removeEqualization(equalized(hera())),
};

describe.skipIf(!hasRealData)('as in pyuvdata', () => {
  test.each(Object.entries(OPERATIONS))('%s', (name, operate) => {
    expectPeerVisibilities(operate(), pyuvdata[name]);
  });

  test("the redundant groups of HERA's antennas", () => {
    const groups = redundantGroupsOfArray(hera().metadata.telescope);
    expect(groups.map(({ baselines }) => baselines.length).sort((a, b) => a - b)).toEqual(
      redundancy.groupSizes,
    );
  });
});
