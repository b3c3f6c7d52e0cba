import { expect, test, vi } from 'vitest';
import { noiseDataset } from '../../testing/visibilities.ts';
import { baselineAxis } from './axes.ts';
import { parsePolarization } from './polarization.ts';
import { selectVisibilities } from './select.ts';
import { isInLstRange, type Selection } from './selection.ts';

const selected = (selection: Selection, warn?) =>
  selectVisibilities(noiseDataset(), selection, warn).metadata;

test.each([
  ['3', '0_3 3_3 3_11 3_12', 'xx yy xy yx'],
  ['-3', '0_0 0_11 0_12 11_11 11_12 12_12', 'xx yy xy yx'],
  ['(0, 3)_(11,-12)', '0_11 3_11', 'xx yy xy yx'],
  ['3x_0y', '0_3', 'yx'],
  ['0_3X,auto', '0_0 0_3 3_3 11_11 12_12', 'xx yx'],
  ['0x_3,-0x_3y', '0_3', 'xx'],
])('the antenna string %s', (antennaString, baselines, polarizations) => {
  const metadata = selected({ antennaString });
  expect(
    baselineAxis(metadata.rows)
      .values.map((pair) => pair.join('_'))
      .join(' '),
  ).toBe(baselines);
  expect(metadata.polarizations.join(' ')).toBe(polarizations);
});

test('a frequency selects the channel that holds it, and a range those centred in it', () => {
  expect([...selected({ frequencies: [150.13e6] }).channels.frequency]).toEqual([150.1e6]);
  expect([...selected({ frequencyRange: [150.3e6, 150.2e6] }).channels.frequency]).toEqual([
    150.2e6, 150.3e6,
  ]);
});

test('a time, an LST and their ranges each find their integration', () => {
  const { timeJd, lst } = noiseDataset().metadata.rows;
  const selections: Selection[] = [
    { timesJd: [timeJd[10] + 5e-9] },
    { timeRangeJd: [timeJd[10], timeJd[10] + 1e-5] },
    { lsts: [lst[10] - 2 * Math.PI] },
    { lstRange: [lst[10] - 1e-4, lst[10] + 1e-4] },
    { timeIndices: [1], phaseCentres: ['zenith'] },
  ];
  for (const selection of selections)
    expect(selected(selection).rows.timeJd).toEqual(timeJd.slice(10, 20));
});

test('an LST range wraps, and a whole turn holds everything', () => {
  expect([6.2, 0, 0.1, 3].map((lst) => isInLstRange(lst, [6, 0.2]))).toEqual([
    true,
    true,
    true,
    false,
  ]);
  expect(isInLstRange(3, [0, 2 * Math.PI])).toBe(true);
});

test('a range past the end stops there, with a warning', () => {
  const warn = vi.fn();
  expect(selected({ channels: [[3, 99]] }, warn).channels.frequency).toHaveLength(2);
  expect(warn).toHaveBeenCalledWith('The channels end at 4, so 3:99 stops there.');
});

test.each<[Selection, RegExp]>([
  [{ antennas: [0, 5] }, /no antenna 5\. They have 0, 3, 11, 12\./],
  [{ antennaNames: ['B'] }, /no antenna named B/],
  [{ baselines: [[0, 5]] }, /no baseline 0_5, in either order/],
  [{ antennaString: '1_(2' }, /Expected an antenna string/],
  [{ polarizations: ['rr'] }, /no polarization rr/],
  [{ channels: [5] }, /channels from 0 to 4, found 5/],
  [{ frequencies: [150] }, /no channel at 0.00015 MHz\. They run from 150 to 150.4 MHz/],
  [{ timesJd: [2459001] }, /The nearest is at JD 2459000.25023/],
  [{ phaseCentres: ['moon'] }, /They have 0 \(zenith\)/],
  [{ antennas: [0], antennaString: 'cross' }, /leaves no baseline and time/],
])('%j is refused', (selection, message) => {
  expect(() => selected(selection)).toThrow(message);
});

test('polarizations are read in any spelling', () => {
  expect(['XY', ' i', 'PQ', '-5', 'ne'].map((text) => parsePolarization(text, 'east'))).toEqual([
    'xy',
    'pI',
    'pQ',
    'xx',
    'yx',
  ]);
  expect(parsePolarization('ee', 'north')).toBe('yy');
  expect(() => parsePolarization('ee')).toThrow(/which way the x feed points/);
});
