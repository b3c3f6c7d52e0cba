import type { Warn } from '../science/errors.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import { compareUvw } from '../science/visibilities/uvw.ts';
import { changeSamples } from '../science/visibilities/view.ts';

/** In metres, as pyuvdata's. */
const FLIP_TOLERANCE = 1;

/**
 * Writers disagree on which way a baseline points. Where the uvw fit the antennas only when negated,
 * this negates them and conjugates the data.
 */
export function correctFlippedUvw(dataset: VisibilityDataset, warn: Warn): VisibilityDataset {
  const { metadata } = dataset;
  const { verdict, worstIfFlipped } = compareUvw(metadata, FLIP_TOLERANCE);
  if (verdict === 'agree' || worstIfFlipped > FLIP_TOLERANCE) return dataset;
  warn(
    'its uvw are the negatives of those from its antennas, so they were negated and the data conjugated.',
  );
  const rows = { ...metadata.rows, uvw: metadata.rows.uvw.map((metres) => 0 - metres) };
  return changeSamples(dataset, { ...metadata, rows }, ({ data }) => {
    for (let imaginary = 1; imaginary < data.length; imaginary += 2) data[imaginary] *= -1;
  });
}
