import { TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import {
  blankPlane,
  eastOfColumn,
  type IntensityMap,
  type MapHeader,
  northOfRow,
  type SkyGrid,
} from '../models/maps/map.ts';
import type { ProgressCallback } from '../visibilities/dataset.ts';
import type { Measurement, Sample, VlbiObservation } from './observation.ts';

export interface DirtyOptions {
  /** `natural`, the default, weights by 1/σ²; `equal` counts every visibility alike. */
  weight?: 'natural' | 'equal';
  progress?: ProgressCallback;
}

export function mapHeaderOf({ source, direction, measurements }: VlbiObservation): MapHeader {
  const { frequency, timeJd } = measurements[0];
  return { source, ...direction, frequency, timeJd };
}

/** Σ w Re(V exp(−2πi(ux + vy))) / Σ w */
function inverseTransform(
  observation: VlbiObservation,
  grid: SkyGrid,
  { weight = 'natural', progress }: DirtyOptions,
  valueOf: (one: Measurement) => Pick<Sample, 'real' | 'imaginary'>,
): IntensityMap {
  const used = observation.measurements.filter(
    (one) => !one.isAmplitudeOnly && one.triangle === undefined,
  );
  if (used.length === 0) {
    const cause = 'expected complex visibilities for a dirty image, found none.';
    throw new InputError(cause, { file: observation.origin });
  }
  const weights = used.map(({ intensity }) => (weight === 'natural' ? intensity.sigma ** -2 : 1));
  const total = weights.reduce((sum, one) => sum + one);
  const pixels = blankPlane(grid);
  const east = Float64Array.from({ length: grid.columns }, (_, column) =>
    eastOfColumn(grid, column),
  );
  used.forEach((one, index) => {
    const { real, imaginary } = valueOf(one);
    const share = weights[index] / total;
    const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
      east.map((x) => wave(TURN * one.u * x)),
    );
    for (let row = 0, at = 0; row < grid.rows; row++) {
      const phase = TURN * one.v * northOfRow(grid, row);
      const x = share * (real * Math.cos(phase) + imaginary * Math.sin(phase));
      const y = share * (imaginary * Math.cos(phase) - real * Math.sin(phase));
      for (let column = 0; column < east.length; column++)
        pixels[at++] += x * cosines[column] + y * sines[column];
    }
    progress?.((index + 1) / used.length);
  });
  return { grid, stokes: [pixels], header: mapHeaderOf(observation) };
}

/** Stokes I in Jy per beam, by the exact sum. */
export const dirtyImage = (
  observation: VlbiObservation,
  grid: SkyGrid,
  options: DirtyOptions = {},
): IntensityMap => inverseTransform(observation, grid, options, (one) => one.intensity);

/** The dirty image of a point of 1 Jy at the phase centre. */
export const dirtyBeam = (
  observation: VlbiObservation,
  grid: SkyGrid,
  options: DirtyOptions = {},
): IntensityMap => inverseTransform(observation, grid, options, () => ({ real: 1, imaginary: 0 }));
