import { listedSpectrum, type Spectrum, type Stokes } from '../../science/sky/component.ts';
import { fromTemperature } from '../../science/sky/diffuse.ts';
import { describeShape, type Hdf5File, type Slab } from '../hdf5/file.ts';

type Units = Partial<Record<string, number>>;

/** Consecutive components. */
export interface Run {
  start: number;
  count: number;
}

const FREQUENCIES: Units = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };
const POINT_FLUXES: Units = { Jy: 1, mJy: 1e-3, uJy: 1e-6, kJy: 1e3, 'K sr': 1, 'mK sr': 1e-3 };
const BRIGHTNESSES: Units = { K: 1, mK: 1e-3, 'Jy / sr': 1, 'mJy / sr': 1e-3, 'MJy / sr': 1e6 };

export const slabOf = ({ start, count }: Run): Slab => ({ start: [start], count: [count] });

function unitOf(file: Hdf5File, path: string, units: Units): { unit: string; factor: number } {
  const hasUnit = file.attributeNames(path).includes('unit');
  const unit = hasUnit ? file.readString({ path, attribute: 'unit' }) : 'none';
  const factor = Object.hasOwn(units, unit) ? units[unit] : undefined;
  if (factor) return { unit, factor };
  throw file.fault(path, `expected a unit among ${Object.keys(units).join(', ')}, found ${unit}.`);
}

/** Reads runs of a list of `count` numbers, in our units if it has a unit. */
export function listReader(
  file: Hdf5File,
  path: string,
  count: number,
  units?: Units,
): (run: Run) => Float64Array {
  const { shape } = file.describe(path);
  if (String(shape) !== String(count)) {
    throw file.fault(path, `expected ${count} values, found ${describeShape(shape)}.`);
  }
  const factor = units ? unitOf(file, path, units).factor : 1;
  return (run) => file.readFloats(path, slabOf(run)).map((value) => value * factor);
}

function readFrequencies(file: Hdf5File): number[] {
  const count = file.readNumber('Header/Nfreqs');
  const listed = [
    ...listReader(file, 'Header/freq_array', count, FREQUENCIES)({ start: 0, count }),
  ];
  if (count > 0 && new Set(listed).size === count && listed.every((hertz) => hertz > 0))
    return listed;
  throw file.fault('Header/freq_array', 'expected distinct frequencies above zero.');
}

type StokesOf = (component: number, entry: number) => Stokes;
type Interpreter = (run: Run, stokesOf: StokesOf) => Spectrum[];

function listed(form: 'spline' | 'samples', frequencies: number[]): Interpreter {
  return (run, stokesOf) =>
    Array.from({ length: run.count }, (_, at) =>
      listedSpectrum(
        form,
        frequencies.map((frequency, entry) => [frequency, ...stokesOf(at, entry)]),
      ),
    );
}

function powerLaws(file: Hdf5File, count: number, isFlat: boolean): Interpreter {
  const path = 'Header/reference_frequency';
  const readReferences =
    isFlat && !file.hasValue(path) ? undefined : listReader(file, path, count, FREQUENCIES);
  const readIndices = isFlat ? undefined : listReader(file, 'Header/spectral_index', count);
  const only = isFlat && file.hasValue('Header/freq_array') ? readFrequencies(file)[0] : 0;
  return (run, stokesOf) => {
    const [references, indices] = [readReferences?.(run), readIndices?.(run)];
    return Array.from({ length: run.count }, (_, at) => {
      const referenceFrequency = references?.[at] ?? only;
      if (isFlat || referenceFrequency > 0) {
        return { stokes: stokesOf(at, 0), referenceFrequency, spectralIndex: indices?.[at] ?? 0 };
      }
      const cause = `expected a frequency above zero for component ${run.start + at}, found ${referenceFrequency}.`;
      throw file.fault(path, cause);
    });
  };
}

/**
 * As in pyuvsim, a flat temperature that names its frequency is a flat flux. Any other temperature
 * is turned into a flux at each channel.
 *
 * @param pixelArea absent for points
 */
export function spectraReader(
  file: Hdf5File,
  count: number,
  pixelArea?: number,
): { read: (run: Run) => Spectrum[]; entryCount: number } {
  const type = file.readString('Header/spectral_type');
  if (!['flat', 'spectral_index', 'subband', 'full'].includes(type)) {
    const cause = `expected flat, spectral_index, subband or full, found "${type}".`;
    throw file.fault('Header/spectral_type', cause);
  }
  const frequencies = type === 'subband' || type === 'full' ? readFrequencies(file) : undefined;
  const entryCount = frequencies?.length ?? 1;
  const [expected, { shape }] = [[4, entryCount, count], file.describe('Data/stokes')];
  if (String(shape) !== String(expected)) {
    throw file.fault(
      'Data/stokes',
      `expected ${describeShape(expected)}, found ${describeShape(shape)}.`,
    );
  }
  const { unit, factor } = unitOf(file, 'Data/stokes', pixelArea ? BRIGHTNESSES : POINT_FLUXES);
  const interpret = frequencies
    ? listed(type === 'subband' ? 'spline' : 'samples', frequencies)
    : powerLaws(file, count, type === 'flat');
  const inJanskys = (spectrum: Spectrum): Spectrum =>
    type === 'flat' && spectrum.referenceFrequency > 0
      ? { ...fromTemperature(spectrum), spectralIndex: 0 }
      : fromTemperature(spectrum);
  function read(run: Run): Spectrum[] {
    const slab = { start: [0, 0, run.start], count: [4, entryCount, run.count] };
    const stored = file
      .readFloats('Data/stokes', slab)
      .map((value) => value * factor * (pixelArea ?? 1));
    const plane = entryCount * run.count;
    const spectra = interpret(run, (component, entry) => {
      const at = entry * run.count + component;
      return [stored[at], stored[at + plane], stored[at + 2 * plane], stored[at + 3 * plane]];
    });
    return unit.includes('K') ? spectra.map(inJanskys) : spectra;
  }
  return { read, entryCount };
}
