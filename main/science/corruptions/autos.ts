import { InputError } from '../errors.ts';
import { extent, gather, type Indices } from '../numerics/indices.ts';
import { baselineKey, describeRow, timeAxis } from '../visibilities/axes.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';

/** The total power in the two feeds of a row's correlation, each as [channel]. */
export type PowerFinder = (row: number, polarization: number) => [Float64Array, Float64Array];

/** For each row, the row of one of its antennas' autocorrelation at the same time. */
function autoRows({ metadata: { rows } }: VisibilityDataset): Indices[] {
  const { ofRow } = timeAxis(rows);
  const autos = new Map<number, number>();
  rows.antenna1.forEach((antenna, row) => {
    if (antenna === rows.antenna2[row]) autos.set(baselineKey(ofRow[row], antenna), row);
  });
  return [rows.antenna1, rows.antenna2].map((column) =>
    column.map((antenna, row) => {
      const auto = autos.get(baselineKey(ofRow[row], antenna));
      if (auto !== undefined) return auto;
      throw new InputError(
        `The noise on ${describeRow(rows, row)} needs antenna ${antenna}'s autocorrelation, and ` +
          'there is none. Give an SEFD or a system temperature instead.',
      );
    }),
  );
}

/** Gives the powers behind some rows and channels, from the autocorrelations. */
export function autoReader(
  source: VisibilityDataset,
): (rows: Indices, channels: Indices) => PowerFinder {
  const { polarizations } = source.metadata;
  const ends = autoRows(source);
  const parallel = polarizations.map((name) =>
    [0, 1].map((end) => {
      const needed = name.startsWith('p') ? 'pI' : name[end].repeat(2);
      const place = polarizations.findIndex((held) => held === needed);
      if (place >= 0) return place;
      throw new InputError(
        `The noise on ${name} needs the ${needed} autocorrelations, and there are none. Give an ` +
          'SEFD or a system temperature instead.',
      );
    }),
  );
  const count = extent(parallel.flat())[1] + 1;
  return (rows, channels) => {
    const needed = Int32Array.from(new Set(ends.flatMap((end) => [...gather(end, rows)]))).sort();
    const { data, polarizationCount } = source.read({ rows: needed, channels });
    const powers = new Map(
      Array.from(needed, (row, place) => [
        row,
        Array.from({ length: count }, (_, polarization) =>
          Float64Array.from(channels, (_, channel) => {
            const at = 2 * ((place * channels.length + channel) * polarizationCount + polarization);
            return Math.abs(data[at]) || 0;
          }),
        ),
      ]),
    );
    return (row, polarization) =>
      [0, 1].map((end) => powers.get(ends[end][row])?.[parallel[polarization][end]]) as [
        Float64Array,
        Float64Array,
      ];
  };
}
