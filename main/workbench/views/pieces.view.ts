import { availableParallelism } from 'node:os';
import { cachedDataset } from './subjects/datasets.ts';
import { columnsOf, rowTest, sweepSchema } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

/** Samples read for one piece: about a tenth of a second's work. */
const PIECE_SAMPLES = 2 ** 23;
/** Finding and reading a row costs about as much as this many samples. */
const ROW_COST = 64;

export interface Pieces {
  /** Each is the rows from and up to. */
  pieces: [number, number][];
  /** How many to ask for at once. */
  lanes: number;
}

export default defineView({
  parameters: sweepSchema,
  compute(sweep): Pieces {
    const { metadata } = cachedDataset(sweep.paths);
    const perRow = columnsOf(metadata, sweep).channels.length * metadata.polarizations.length;
    const rowsPerPiece = Math.ceil(PIECE_SAMPLES / (perRow + ROW_COST));
    const isWanted = rowTest(metadata.rows, sweep);
    const pieces: Pieces['pieces'] = [];
    for (let row = 0, count = 0; row < metadata.rows.timeJd.length; row++) {
      if (!isWanted(row)) continue;
      if (count++ % rowsPerPiece === 0) pieces.push([row, row]);
      pieces[pieces.length - 1][1] = row + 1;
    }
    return { pieces: pieces.length > 0 ? pieces : [[0, 0]], lanes: availableParallelism() };
  },
});
