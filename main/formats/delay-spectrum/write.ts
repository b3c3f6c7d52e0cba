import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import { norm } from '../../science/numerics/vectors.ts';
import { type Average, foldedLength } from '../../science/spectra/averages.ts';
import type { Band } from '../../science/spectra/band.ts';
import { deltaSquared } from '../../science/spectra/cosmology.ts';
import {
  kPerpendicular,
  type Spherical,
  SPHERICAL_NAMES,
} from '../../science/spectra/spherical.ts';
import type { Keyword } from '../../science/visibilities/metadata.ts';
import type { RedundantGroup } from '../../science/visibilities/redundancy/groups.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import {
  writeFloat,
  writeFloats,
  writeInteger,
  writeIntegers,
  writeKeywords,
  writeString,
  writeStrings,
} from '../hdf5/values.ts';
import { FORMAT, FORMAT_VERSION } from './file.ts';

export interface SpectrumAxes {
  telescope: string;
  polarizations: string[];
  datasetCount: number;
  timeJd: Float64Array;
  lst: Float64Array;
  groups: RedundantGroup[];
  littleH: boolean;
  isCalibrated: boolean;
}

/** One group in one polarization. */
export interface GroupSpectrum {
  average?: Average;
  /** [time][delay] */
  waterfall: Float32Array;
  /** [baseline][time][dataset][real, imaginary], at one delay. */
  transforms: Float32Array;
}

export function writeAxes(
  file: Hdf5File,
  axes: SpectrumAxes,
  settings: Record<string, Keyword | undefined>,
): void {
  const { groups, littleH } = axes;
  const pairs = groups.flatMap(({ baselines, isReversed }) =>
    baselines.flatMap((pair, at) => (isReversed[at] ? pair.toReversed() : pair)),
  );
  const [vectors, sizes] = [
    groups.flatMap(({ vector }) => vector),
    groups.map(({ baselines }) => baselines.length),
  ];
  const brightness = axes.isCalibrated ? 'mK2' : 'uncalib2';
  writeString(file, 'format', FORMAT);
  writeInteger(file, 'version', FORMAT_VERSION);
  writeString(file, 'telescope', axes.telescope);
  writeStrings(file, 'polarizations', axes.polarizations);
  writeString(file, 'power_unit', `${brightness} Mpc3${littleH ? ' h-3' : ''}`);
  writeString(file, 'k_unit', littleH ? 'h Mpc-1' : 'Mpc-1');
  writeInteger(file, 'dataset_count', axes.datasetCount);
  writeFloats(file, 'time_jd', axes.timeJd);
  writeFloats(file, 'lst', axes.lst);
  writeFloats(file, 'group_vector', vectors, [groups.length, 3]);
  writeIntegers(file, 'group_size', sizes);
  writeIntegers(file, 'baselines', pairs, [pairs.length / 2, 2]);
  writeKeywords(file, 'settings', settings);
  file.createGroup('windows');
}

const THERMAL_NAMES = /noise|thermal/;

/** Writes one spectral window, a group at a time and in any order. */
export class WindowWriter {
  readonly #file: Hdf5File;
  readonly #root: string;
  readonly #axes: SpectrumAxes;
  readonly #band: Band;
  readonly #firstBaselines = [0];

  constructor(file: Hdf5File, window: number, axes: SpectrumAxes, band: Band, matrixPlace: number) {
    this.#file = file;
    this.#root = `windows/${window}`;
    this.#axes = axes;
    this.#band = band;
    const { groups, polarizations, lst, datasetCount } = axes;
    let total = 0;
    for (const { baselines } of groups) this.#firstBaselines.push((total += baselines.length));
    const lengths = groups.map(({ vector }) => norm(vector));
    file.createGroup(this.#root);
    writeFloat(file, `${this.#root}/redshift`, band.redshift);
    writeFloat(file, `${this.#root}/x`, band.across);
    writeFloat(file, `${this.#root}/y`, band.along);
    writeFloat(file, `${this.#root}/transform_delay`, band.delays[matrixPlace]);
    const vectors = {
      frequency: band.frequencies,
      taper: band.taper,
      beam_solid_angle: band.solidAngle,
      beam_squared_solid_angle: band.squaredSolidAngle,
      system_temperature: band.systemTemperature,
      delay: band.delays,
      k_parallel: band.kParallel,
      k_perpendicular: lengths.map((length) => kPerpendicular(band, length)),
      horizon_delay: lengths.map((length) => length / SPEED_OF_LIGHT),
    };
    for (const [name, values] of Object.entries(vectors))
      writeFloats(file, `${this.#root}/${name}`, values);
    const leading = [groups.length, polarizations.length];
    for (const [name, { length }] of Object.entries(this.#columns(0))) {
      const shape = length > 1 ? [...leading, length] : leading;
      file.create(`${this.#root}/${name}`, { elementType: 'float64', shape });
    }
    file.create(`${this.#root}/waterfall`, {
      elementType: 'float32',
      shape: [...leading, lst.length, band.delays.length],
    });
    file.create(`${this.#root}/transforms`, {
      elementType: 'float32',
      shape: [polarizations.length, total, lst.length, datasetCount, 2],
    });
  }

  #columns(group: number, average?: Average): Record<string, Float64Array> {
    const { delays, kParallel } = this.#band;
    const blank = (length: number): Float64Array => new Float64Array(length).fill(NaN);
    const [whole, half] = [blank(delays.length), blank(foldedLength(delays.length))];
    const across = kPerpendicular(this.#band, norm(this.#axes.groups[group].vector));
    const k = half.map((_, place) => Math.hypot(across, place * (kParallel[1] - kParallel[0])));
    const folded = average?.foldedPower ?? half;
    return {
      power: average?.power ?? whole,
      error: average?.error ?? whole,
      noise: average?.noise ?? whole,
      thermal_error: Float64Array.of(average?.thermalError ?? NaN),
      thermal_power: Float64Array.of(average?.thermalPower ?? NaN),
      folded_k: k,
      folded_power: folded,
      folded_error: average?.foldedError ?? half,
      folded_delta_squared: folded.map((power, place) => deltaSquared(k[place], power)),
    };
  }

  /** Temperatures say nothing of the noise in uncalibrated data. */
  #known(name: string, values: Float64Array): Float64Array {
    return this.#axes.isCalibrated || !THERMAL_NAMES.test(name) ? values : values.map(() => NaN);
  }

  writeGroup(group: number, polarization: number, spectrum: GroupSpectrum): void {
    const { lst, datasetCount, groups } = this.#axes;
    const put = (name: string, values: ArrayBufferView, inner: number[]): void =>
      this.#file.write(`${this.#root}/${name}`, values, {
        start: [group, polarization, ...inner.map(() => 0)],
        count: [1, 1, ...inner],
      });
    for (const [name, values] of Object.entries(this.#columns(group, spectrum.average)))
      put(name, this.#known(name, values), values.length > 1 ? [values.length] : []);
    put('waterfall', spectrum.waterfall, [lst.length, this.#band.delays.length]);
    this.#file.write(`${this.#root}/transforms`, spectrum.transforms, {
      start: [polarization, this.#firstBaselines[group], 0, 0, 0],
      count: [1, groups[group].baselines.length, lst.length, datasetCount, 2],
    });
  }

  /** @param spectra by polarization */
  writeSpherical(spectra: Spherical[]): void {
    const put = (name: string, of: (spectrum: Spherical) => Float64Array): void => {
      const values = spectra.flatMap((spectrum) => [...this.#known(name, of(spectrum))]);
      const shape = [spectra.length, spectra[0].k.length];
      writeFloats(this.#file, `${this.#root}/spherical_${name}`, values, shape);
    };
    for (const name of SPHERICAL_NAMES) put(name, (spectrum) => spectrum[name]);
    put('delta_squared', ({ k, power }) => power.map((value, at) => deltaSquared(k[at], value)));
  }
}
