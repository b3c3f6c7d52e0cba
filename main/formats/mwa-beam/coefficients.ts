import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { EmbeddedCoefficients } from '../../science/beams/embedded.ts';
import {
  channelsNeeded,
  type FrequencyInterpolation,
  type Interval,
} from '../../science/beams/spectral-axis.ts';
import { waveOffset, wavesLength } from '../../science/beams/spherical-waves.ts';
import { FREQUENCY_AXIS, selectAlong } from '../../science/beams/table.ts';
import { DIPOLE_COUNT } from '../../science/beams/tile.ts';
import { DEGREE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { gather } from '../../science/numerics/indices.ts';
import type { FileProbe } from '../files/access.ts';
import { describeShape, type Hdf5File, isHdf5, withHdf5 } from '../hdf5/file.ts';

// The file has `modes`, [s, m, n][wave], and a dataset for each dipole and frequency, such as
// `X1_149760000`, which is [amplitude, phase in degrees][wave]. X is east-west.

const PUBLISHED =
  'The MWA publishes it at http://ws.mwatelescope.org/static/mwa_full_embedded_element_pattern.h5, ' +
  'and a finer one for 167 to 197 MHz beside it as MWA_embedded_element_pattern_rev2_interp_167_197MHz.h5. ' +
  'Download one, then name it or set MWA_BEAM_FILE to its path. The analytic tile needs no file.';

/** Far beyond the 31 of the published files. */
const GREATEST_DEGREE = 100;

/** The coefficient file that was named, or else the one in `MWA_BEAM_FILE`. */
export function coefficientFile(given?: string): string {
  const path = given ?? process.env.MWA_BEAM_FILE;
  const noun = "the coefficient file of the MWA's embedded-element beam";
  if (!path) throw new InputError(`Expected ${noun}, but none was given. ${PUBLISHED}`);
  if (existsSync(path)) return resolve(path);
  const source = given === undefined ? ', which MWA_BEAM_FILE names' : '';
  throw new InputError(`expected ${noun}${source}, but there is no such file. ${PUBLISHED}`, {
    file: path,
  });
}

export const isMwaCoefficients = (probe: FileProbe): boolean =>
  isHdf5(probe) && withHdf5(probe.path, 'read', (file) => file.kind('modes') === 'dataset');

function frequenciesIn(file: Hdf5File): Float64Array {
  const hertz = file.members('/').flatMap((name) => /^[XY]\d+_(\d+)$/.exec(name)?.[1] ?? []);
  if (hertz.length > 0) return Float64Array.from(new Set(hertz), Number).sort();
  throw file.fault(
    undefined,
    "expected the MWA's beam coefficients, such as X1_149760000, found none.",
  );
}

/** Each wave's degree, and where it goes in a list of waves. */
function readModes(file: Hdf5File): { degree: number; offset: number }[] {
  const { shape } = file.describe('modes');
  if (shape?.length !== 2 || shape[0] !== 3) {
    throw file.fault('modes', `expected rows of s, m and n, found ${describeShape(shape)}.`);
  }
  const values = file.readFloats('modes');
  return Array.from({ length: shape[1] }, (_, wave) => {
    const [s, m, n] = [0, 1, 2].map((row) => values[row * shape[1] + wave]);
    const isWave =
      [m, n].every(Number.isInteger) && n >= Math.max(1, Math.abs(m)) && n <= GREATEST_DEGREE;
    if (isWave && (s === 1 || s === 2))
      return { degree: n, offset: waveOffset(n, m) + 2 * (s - 1) };
    throw file.fault(
      'modes',
      `expected s, m and n of a spherical wave, found ${s}, ${m} and ${n}.`,
    );
  });
}

const datasetsAt = (frequency: number): string[] =>
  ['X', 'Y'].flatMap((polarization) =>
    Array.from(
      { length: DIPOLE_COUNT },
      (_, dipole) => `${polarization}${dipole + 1}_${frequency}`,
    ),
  );

function waveCount(file: Hdf5File, name: string, most: number): number {
  const { shape } = file.describe(name);
  if (shape?.length === 2 && shape[0] === 2 && shape[1] > 0 && shape[1] <= most) return shape[1];
  throw file.fault(
    name,
    `expected amplitudes and phases of up to ${most} waves, found ${describeShape(shape)}.`,
  );
}

export interface CoefficientChoice {
  /** The file's frequencies that may be used. */
  range?: Interval;
  /** Only what it takes to interpolate within this is read. */
  band?: Interval;
  interpolation: FrequencyInterpolation;
}

export function readCoefficients(path: string, choice: CoefficientChoice): EmbeddedCoefficients {
  return withHdf5(path, 'read', (file) => {
    const all = frequenciesIn(file);
    const available = gather(all, selectAlong(all, choice.range, FREQUENCY_AXIS, path));
    const frequencies = gather(
      available,
      channelsNeeded(available, choice.interpolation, choice.band),
    );
    const modes = readModes(file);
    const starts = new Float64Array(frequencies.length + 1);
    frequencies.forEach((frequency, channel) => {
      const count = Math.max(
        ...datasetsAt(frequency).map((name) => waveCount(file, name, modes.length)),
      );
      const degree = modes.slice(0, count).reduce((most, mode) => Math.max(most, mode.degree), 1);
      starts[channel + 1] = starts[channel] + 2 * DIPOLE_COUNT * wavesLength(degree);
    });
    const waves = new Float64Array(new SharedArrayBuffer(8 * starts[frequencies.length]));
    frequencies.forEach((frequency, channel) => {
      const length = (starts[channel + 1] - starts[channel]) / (2 * DIPOLE_COUNT);
      datasetsAt(frequency).forEach((name, dipole) => {
        const values = file.readFloats(name);
        if (!values.every(Number.isFinite))
          throw file.fault(name, 'expected numbers, found NaN or infinity.');
        for (let wave = 0, count = values.length / 2; wave < count; wave++) {
          const to = starts[channel] + dipole * length + modes[wave].offset;
          waves[to] = values[wave] * Math.cos(values[count + wave] * DEGREE);
          waves[to + 1] = values[wave] * Math.sin(values[count + wave] * DEGREE);
        }
      });
    });
    return { file: path, id: randomUUID(), available, frequencies, starts, waves };
  });
}
