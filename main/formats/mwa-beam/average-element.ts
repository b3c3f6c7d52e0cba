import { type CoupledTile, PORT_COUNT, portCurrents } from '../../science/beams/average-element.ts';
import { type AzimuthZenithGrid, evenAxis, gridDirections } from '../../science/beams/grids.ts';
import { JONES_LENGTH } from '../../science/beams/jones.ts';
import type { BeamTable } from '../../science/beams/table.ts';
import { applyArrayFactor, DIPOLE_COUNT } from '../../science/beams/tile.ts';
import { DEGREE } from '../../science/constants.ts';
import { linearFeeds } from '../../science/telescopes/telescope.ts';
import { type FitsFile, type Hdu, withFits } from '../fits/file.ts';
import { readImage } from '../fits/image.ts';
import { amplifierImpedance } from './impedances.ts';

// Both files have an image for each frequency. The pattern's is [azimuth][zenith angle][θ and φ in
// degrees, then a Jones matrix]. The coupling's is [ohms, radians][port][port], north-south first.

const COLUMNS = 2 + JONES_LENGTH;

const frequencyOf = ({ header }: Hdu): number => header.number('FREQ');

function imageOf(hdu: Hdu, axes: number[], noun: string): Float64Array {
  if (hdu.axes.join() === axes.join()) return readImage(hdu);
  const found = hdu.axes.join(' × ') || 'none';
  throw hdu.header.fault(`expected ${axes.join(' × ')} values of ${noun}, found ${found}.`);
}

const patternOf = (hdu: Hdu, first: Hdu): Float64Array =>
  imageOf(hdu, [COLUMNS, first.axes.at(1) || 1], "an MWA dipole's pattern");

function gridOf(hdu: Hdu): AzimuthZenithGrid {
  const pattern = patternOf(hdu, hdu);
  const count = pattern.length / COLUMNS;
  let rows = 1;
  while (rows < count && pattern[COLUMNS * rows + 1] === pattern[1]) rows++;
  const [down, around] = [pattern[COLUMNS] - pattern[0], pattern[COLUMNS * rows + 1] - pattern[1]];
  const isOnGrid = pattern.every((degrees, at) => {
    const [point, column] = [Math.floor(at / COLUMNS), at % COLUMNS];
    const offset = column === 0 ? down * (point % rows) : around * Math.floor(point / rows);
    return column > 1 || Math.abs(degrees - pattern[column] - offset) < 1e-4;
  });
  if (!(isOnGrid && down > 0 && around > 0 && count % rows === 0)) {
    throw hdu.header.fault(
      'expected an even grid of zenith angles at each azimuth, found other directions.',
    );
  }
  return {
    kind: 'az-za',
    azimuths: evenAxis(pattern[1] * DEGREE, around * DEGREE, count / rows),
    zenithAngles: evenAxis(pattern[0] * DEGREE, down * DEGREE, rows),
  };
}

function jonesOf(
  pattern: Float64Array,
  { azimuths, zenithAngles }: AzimuthZenithGrid,
): Float64Array {
  return new Float64Array((JONES_LENGTH * pattern.length) / COLUMNS).map((_, at) => {
    const pixel = Math.floor(at / JONES_LENGTH);
    const point =
      (pixel % azimuths.length) * zenithAngles.length + Math.floor(pixel / azimuths.length);
    return pattern[COLUMNS * point + 2 + (at % JONES_LENGTH)];
  });
}

function mutualImpedances(file: FitsFile, frequency: number): Float64Array {
  const hdu = [...file.hdus()].find((own) => Math.abs(frequencyOf(own) - frequency) < 1);
  if (!hdu)
    throw file.primary.header.fault(
      `expected impedances at ${frequency / 1e6} MHz, as the pattern has, found none.`,
    );
  const polar = imageOf(hdu, [PORT_COUNT, PORT_COUNT, 2], 'mutual impedances');
  return polar.map((_, at) => {
    const [row, column] = [Math.floor(at / 2 / PORT_COUNT), at >> 1].map(
      (port) => (port + DIPOLE_COUNT) % PORT_COUNT,
    );
    const from = row * PORT_COUNT + column;
    return polar[from] * (at % 2 === 0 ? Math.cos : Math.sin)(polar[PORT_COUNT ** 2 + from]);
  });
}

/** Opens the two files of the average embedded element model for the length of one action. */
export function withAverageElement<T>(
  path: string,
  tile: CoupledTile,
  action: (table: BeamTable) => T,
): T {
  return withFits(path, (patterns) =>
    withFits(tile.couplingFile, (couplings) => {
      const grid = gridOf(patterns.primary);
      const hdus = [...patterns.hdus()].sort((a, b) => frequencyOf(a) - frequencyOf(b));
      const frequencies = Float64Array.from(hdus, frequencyOf);
      return action({
        header: {
          quantity: 'field',
          grid,
          frequencies,
          feeds: linearFeeds('east'),
          mount: 'phased',
          polarizations: [],
          normalisation: 'physical',
          telescope: 'MWA',
          feedName: 'MWA',
          modelName: 'average embedded element',
          history: '',
        },
        plane(channel) {
          const frequency = frequencies[channel];
          const values = jonesOf(patternOf(hdus[channel], patterns.primary), grid);
          const mutual = mutualImpedances(couplings, frequency);
          const currents = portCurrents(tile, mutual, amplifierImpedance(frequency), frequency);
          applyArrayFactor(currents, gridDirections(grid), frequency, values);
          return { values, bandpass: 1 };
        },
      });
    }),
  );
}
