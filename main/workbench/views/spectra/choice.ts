import { z } from 'zod';
import type { Hdf5File } from '../../../formats/hdf5/file.ts';

const index = z.int().min(0);

export const spectrumChoice = z.object({ path: z.string(), window: index, polarization: index });
export const groupChoice = spectrumChoice.extend({ group: index });

/** Reads a window's datasets, as NumPy would with these leading indices. */
export function windowReader(file: Hdf5File, window: number) {
  return (name: string, ...leading: number[]): Float64Array => {
    const path = `windows/${window}/${name}`;
    if (leading.length === 0) return file.readFloats(path);
    const shape = file.describe(path).shape ?? [];
    return file.readFloats(path, {
      start: shape.map((_, axis) => leading.at(axis) ?? 0),
      count: shape.map((length, axis) => (axis < leading.length ? 1 : length)),
    });
  };
}
