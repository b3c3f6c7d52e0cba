import { z } from 'zod';
import type { VisibilityBlock } from '../../science/visibilities/dataset.ts';
import { POLARIZATIONS, reversedPolarization } from '../../science/visibilities/polarization.ts';
import { flaggedDataset } from './subjects/datasets.ts';
import { blocksOfRows, columnsOf, pieceSchema, rowsOfPiece } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

/** Sums over good samples, each [first antenna][second antenna], to add to other pieces'. */
export type MatrixSums = Record<'amplitude' | 'real' | 'imaginary' | 'good' | 'all', Float32Array>;

/** @param sign −1 conjugates */
function addRow(
  sums: MatrixSums,
  cells: [cell: number, sign: number][],
  block: VisibilityBlock,
  place: number,
  heedsFlags: boolean,
): void {
  const { data, flags, channelCount } = block;
  let [amplitudes, reals, imaginaries, good] = [0, 0, 0, 0];
  for (let at = place * channelCount; at < (place + 1) * channelCount; at++) {
    const real = data[2 * at];
    const imaginary = data[2 * at + 1];
    const amplitude = Math.sqrt(real * real + imaginary * imaginary);
    if ((heedsFlags && flags[at]) || !(amplitude < Infinity)) continue;
    amplitudes += amplitude;
    reals += real;
    imaginaries += imaginary;
    good++;
  }
  for (const [cell, sign] of cells) {
    sums.amplitude[cell] += amplitudes;
    sums.real[cell] += reals;
    sums.imaginary[cell] += sign * imaginaries;
    sums.good[cell] += good;
    sums.all[cell] += channelCount;
  }
}

/** The far side of the diagonal holds each baseline reversed: conjugated, with xy for yx. */
export default defineView({
  parameters: pieceSchema.extend({
    polarization: z.enum(POLARIZATIONS),
    numbers: z.array(z.int()),
  }),
  compute({ numbers, ...piece }, request): MatrixSums {
    const dataset = flaggedDataset({ ...piece, withoutCounts: true });
    const { metadata } = dataset;
    const places = new Map(numbers.map((number, place) => [number, place]));
    const zeros = (): Float32Array => new Float32Array(numbers.length ** 2);
    const sums = {
      amplitude: zeros(),
      real: zeros(),
      imaginary: zeros(),
      good: zeros(),
      all: zeros(),
    };
    const [forward, reversed] = [piece.polarization, reversedPolarization(piece.polarization)];
    for (const polarization of new Set([forward, reversed])) {
      const columns = columnsOf(metadata, { ...piece, polarization });
      for (const [rows, block] of blocksOfRows(
        dataset,
        rowsOfPiece(metadata, piece),
        columns,
        request,
      )) {
        rows.forEach((row, place) => {
          const first = places.get(metadata.rows.antenna1[row]);
          const second = places.get(metadata.rows.antenna2[row]);
          if (first === undefined || second === undefined) return;
          const cells: [number, number][] = [];
          if (polarization === forward) cells.push([first * numbers.length + second, 1]);
          if (polarization === reversed && first !== second)
            cells.push([second * numbers.length + first, -1]);
          addRow(sums, cells, block, place, !piece.ignoreFlags);
        });
      }
    }
    return sums;
  },
});
