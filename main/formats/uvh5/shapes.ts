import { describeShape, type Hdf5File } from '../hdf5/file.ts';

/**
 * Checks a dataset's shape before anything is allocated for it.
 *
 * @param meaning what the axes are, for the message
 * @param allowed the usual shape first, then any others that are accepted
 */
export function requireShape(
  file: Hdf5File,
  path: string,
  meaning: string,
  ...allowed: number[][]
): number[] {
  const { shape } = file.describe(path);
  const match = allowed.find((candidate) => candidate.join() === shape?.join());
  if (match) return match;
  throw file.fault(
    path,
    `expected ${describeShape(allowed[0])}, ${meaning}, found ${describeShape(shape)}.`,
  );
}
