import { expect, test } from 'vitest';
import { readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { InputError } from '../../science/errors.ts';
import { CASES, writeCase } from './testing/cases.ts';

const layout = (...rows: string[]) => ({
  'layout.csv': ['Name Number BeamID E N U', ...rows].join('\n'),
});
const catalogue = (...rows: string[]) => ({
  catalogue: ['source_id ra_icrs dec_icrs flux', ...rows],
});
const channels = { start_freq: 1e8, channel_width: 1e6 };

test.each<[string, ...Parameters<typeof writeCase>]>([
  [
    'layout.csv, line 3, column "E": expected metres east, found "12..5".',
    {},
    layout('a 0 0 0 0 0', 'b 1 0 12..5 0 0'),
  ],
  [
    'layout.csv, line 3, column "Number": expected each antenna to have its own, found "0", as on line 2',
    {},
    layout('a 0 0 0 0 0', 'b 0 0 1 0 0'),
  ],
  [
    'layout.csv, line 2: expected 6 values (Name, Number, BeamID, E, N, U), found 5',
    {},
    layout('a 0 0 0 0'),
  ],
  [
    'layout.csv, line 2, column "BeamID": expected one that the telescope configuration lists (0, 1, 2, 3), found 9',
    {},
    layout('a 0 9 0 0 0'),
  ],
  ['layout.csv, line 1: expected antennas below this header', {}, layout()],
  [
    'catalogue.txt, line 2, column "dec_icrs": expected an angle within ±90°, as a decimal, found "95"',
    catalogue('a 0 95 1'),
    {},
  ],
  [
    'catalogue.txt, line 2, column "flux": expected a flux density, found "nan"',
    catalogue('a 0 5 nan'),
    {},
  ],
  [
    'catalogue.txt, line 1, column "ra": expected a title that names the frame',
    { catalogue: ['source_id ra dec flux'] },
    {},
  ],
  [
    'obsparam.yaml, line 2: this is not valid YAML',
    {},
    { 'obsparam.yaml': 'freq:\n\tNfreqs: 1\n' },
  ],
  [
    'obsparam.yaml, line 1: expected a value for "telescope", found only freq',
    {},
    { 'obsparam.yaml': 'freq: 1' },
  ],
  ['line 2, sources.catalog: there is no file', { sources: { catalog: 'lost.txt' } }, {}],
  [
    'line 9, freq.Nfreqs: expected a whole number from 1, found "2.5"',
    { freq: { ...channels, Nfreqs: 2.5 } },
    {},
  ],
  [
    'line 6, freq: expected Nfreqs to be at most 10000000',
    { freq: { ...channels, Nfreqs: 1e12 } },
    {},
  ],
  ['Found start_freq, channel_width.', { freq: channels }, {}],
  [
    'expected a whole number of channel_width steps from end to end, found 2.5',
    { freq: { ...channels, end_freq: 1.015e8 } },
    {},
  ],
  [
    'time.start_time: expected a Julian date in the years 1900 to 2099, found 60000. If it is an MJD',
    { time: { start_time: 6e4 } },
    {},
  ],
  [
    'telescope.yaml, line 4, beam_paths.0: expected either a sigma or a diameter',
    { beams: ['gaussian'] },
    {},
  ],
  ['beam_paths.0.filename: there is no file', { beams: ['!UVBeam {filename: hera.beamfits}'] }, {}],
  [
    'a Gaussian beam of diameter 1 m has no width below 211.4 MHz',
    { beams: ['{type: gaussian, diameter: 1}'] },
    {},
  ],
  [
    'subband.skyh5: the sky has fluxes from 90 to 220 MHz, but there is a channel at 50 MHz',
    { ...CASES['sub-bands, some missing'], freq: { ...channels, start_freq: 5e7, Nfreqs: 1 } },
    {},
  ],
  [
    'none of the 4 sources passes these cuts',
    { sources: { catalog: 'catalogue.txt', min_flux: 9 } },
    {},
  ],
  ['select.bls: the layout has no antenna 4', { select: { bls: [[3, 4]] } }, {}],
  ["expected a polarization that the beams' feeds give", { polarization_array: [-1] }, {}],
])('a broken input is refused with: %s', (message, changes, files) => {
  const read = () => readObsparam(writeCase(changes, files));
  expect(read).toThrow(InputError);
  expect(read).toThrow(message);
});

function warningsOf(changes: Parameters<typeof writeCase>[0]) {
  const warnings: string[] = [];
  readObsparam(writeCase(changes), (message) => warnings.push(message));
  return warnings;
}

test('a key that has no effect is named with its line', () => {
  expect(warningsOf({ freq: { ...channels, Nfreqs: 1, Nfreq: 2 } })).toEqual([
    expect.stringContaining('obsparam.yaml, line 10, freq.Nfreq: this key is not used'),
  ]);
});

test('each term that the others contradict is named, with the value used', () => {
  expect(warningsOf(CASES['contradictory terms'])).toEqual([
    expect.stringContaining('freq.channel_width: the other keys imply 40000000,'),
    expect.stringContaining('freq.bandwidth: the other keys imply 80000000,'),
    expect.stringContaining('time.duration_days: the other keys imply 0.00069444'),
  ]);
});

test('a telescope can be given wholly inside the obsparam', () => {
  const telescope = {
    telescope_name: 'Pair',
    telescope_location: [10, 20, 30],
    array_layout: { 5: [0, 0, 0], 9: [3, 4, 0] },
    antenna_numbers: [5, 9],
    antenna_names: ['a', 'b'],
  };
  const { observation } = readObsparam(writeCase({ telescope }));
  expect(observation.baselines.map(String)).toEqual(['5,5', '5,9', '9,9']);
  expect(Math.hypot(...observation.telescope.antennas[1].position)).toBeCloseTo(5, 12);
  expect(warningsOf({ telescope })).toEqual([expect.stringContaining('every beam is uniform')]);
});
