import { z } from 'zod';
import { valueAxis } from '../../science/visibilities/axes.ts';
import { POLARIZATIONS } from '../../science/visibilities/polarization.ts';
import { flaggedDataset } from './subjects/datasets.ts';
import { blocksOfRows, columnsOf, pieceSchema, rowsOfPiece } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

/** Each is [antenna][the outline's frequency][good, flagged], to add to other pieces'. */
export type SpectrumSums = Record<'amplitude' | 'count', Float32Array>;

export default defineView({
  parameters: pieceSchema.extend({
    correlations: z.literal('auto'),
    polarization: z.enum(POLARIZATIONS),
    numbers: z.array(z.int()),
  }),
  compute({ numbers, ...piece }, request): SpectrumSums {
    const dataset = flaggedDataset({ ...piece, withoutCounts: true });
    const { metadata } = dataset;
    const { values: frequencies, ofRow: placeOfChannel } = valueAxis(
      metadata.channels.frequency,
      0,
    );
    const amplitudes = new Float64Array(2 * numbers.length * frequencies.length);
    const count = new Float32Array(amplitudes.length);
    const columns = columnsOf(metadata, piece);
    for (const [rows, { data, flags }] of blocksOfRows(
      dataset,
      rowsOfPiece(metadata, piece),
      columns,
      request,
    )) {
      rows.forEach((row, place) => {
        const start = numbers.indexOf(metadata.rows.antenna1[row]) * frequencies.length;
        for (let column = 0; start >= 0 && column < columns.channels.length; column++) {
          const at = place * columns.channels.length + column;
          const amplitude = Math.sqrt(data[2 * at] ** 2 + data[2 * at + 1] ** 2);
          if (!(amplitude < Infinity)) continue;
          const slot =
            2 * (start + placeOfChannel[columns.channels[column]]) +
            (flags[at] && !piece.ignoreFlags ? 1 : 0);
          amplitudes[slot] += amplitude;
          count[slot]++;
        }
      });
    }
    return { amplitude: Float32Array.from(amplitudes), count };
  },
});
