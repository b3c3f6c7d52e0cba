import { gather } from '../numerics/indices.ts';
import { baselineKey, timeAxis } from '../visibilities/axes.ts';
import {
  type BlockRequest,
  resolveRequest,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';

/**
 * The radiometer equation: ⟨|n|²⟩ = P₁ P₂ / (Δν Δt N), half of it in each of the two parts. A count
 * of zero is a file that keeps none.
 */
export const radiometerVariance = (powers: number, hertzSeconds: number, count: number): number =>
  powers / (hertzSeconds * (count || 1));

/**
 * ⟨|n|²⟩ of some samples, as [row][channel][polarization]. It is NaN where an autocorrelation is
 * absent, flagged or not positive.
 *
 * @param sampleCounts those of the same request
 */
export type NoiseFinder = (request: BlockRequest, sampleCounts: Float32Array) => Float64Array;

/** For each end of each row, the row of that antenna's autocorrelation at the same time, or −1. */
function autoRows({ rows }: VisibilityMetadata): Int32Array[] {
  const { ofRow } = timeAxis(rows);
  const autos = new Map<number, number>();
  rows.antenna1.forEach((antenna, row) => {
    if (antenna === rows.antenna2[row]) autos.set(baselineKey(ofRow[row], antenna), row);
  });
  return [rows.antenna1, rows.antenna2].map((column) =>
    column.map((antenna, row) => autos.get(baselineKey(ofRow[row], antenna)) ?? -1),
  );
}

/** Predicts noise from a dataset's own autocorrelations. Without any, it is undefined. */
export function noiseFinder(dataset: VisibilityDataset): NoiseFinder | undefined {
  const { metadata } = dataset;
  const ends = autoRows(metadata);
  if (ends[0].every((row) => row < 0)) return undefined;
  const held: string[] = metadata.polarizations;
  const parallel = held.map((name) =>
    [0, 1].map((end) => held.indexOf(name.startsWith('p') ? 'pI' : name[end].repeat(2))),
  );
  return (request, sampleCounts) => {
    const { rows, channels, polarizations } = resolveRequest(metadata, request);
    const named = new Set(ends.flatMap((end) => [...gather(end, rows)]));
    const needed = Int32Array.from(named)
      .filter((row) => row >= 0)
      .sort();
    const variances = new Float64Array(sampleCounts.length).fill(NaN);
    if (needed.length === 0) return variances;
    const { data, flags } = dataset.read({ rows: needed, channels });
    const powers = Float64Array.from(flags, (flag, at) =>
      flag === 0 && data[2 * at] > 0 && data[2 * at] < Infinity ? data[2 * at] : NaN,
    );
    const starts = new Map(
      Array.from(needed, (row, place) => [row, place * channels.length * held.length]),
    );
    rows.forEach((row, rowPlace) => {
      const [first, second] = ends.map((end) => starts.get(end[row]));
      if (first === undefined || second === undefined) return;
      polarizations.forEach((polarization, place) => {
        const [feed1, feed2] = parallel[polarization];
        if (feed1 < 0 || feed2 < 0) return;
        // A pseudo-Stokes product is made of two correlations.
        const seconds =
          metadata.rows.integrationTime[row] * (held[polarization].startsWith('p') ? 2 : 1);
        for (let index = 0; index < channels.length; index++) {
          const at = (rowPlace * channels.length + index) * polarizations.length + place;
          const offset = index * held.length;
          variances[at] = radiometerVariance(
            powers[first + offset + feed1] * powers[second + offset + feed2],
            metadata.channels.width[channels[index]] * seconds,
            sampleCounts[at],
          );
        }
      });
    });
    return variances;
  };
}
