// Our side is the built application in Chromium, drawing in software: from a click to the frame in
// which every picture of the tab is complete. Its memory is the workbench's, without the browser's.
// The files are in the system's cache for both sides.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import density from '../../main/workbench/views/density.view.ts';
import waterfall from '../../main/workbench/views/waterfall.view.ts';
import { cellsOf } from '../../main/workbench/views/waterfalls/cells.ts';
import { cachedTrack } from '../../main/workbench/views/waterfalls/track.ts';
import { largeUvh5 } from '../inputs/large-uvh5.ts';
import { nightOfFiles } from '../inputs/night.ts';
import type { Comparison, Scenario } from '../scenario.ts';
import { timePeer, timeScript } from '../timing.ts';

const request = { checkpoint: (): void => undefined };
const readJson = (path: string): unknown => JSON.parse(readFileSync(path, 'utf8'));
const readBuffer = (path: string): ArrayBuffer => new Uint8Array(readFileSync(path)).buffer;

/** The worst relative difference between a cell of ours and the greatest of the peer's samples in it. */
function waterfallDifference(question: string, answer: string): number {
  const asked = waterfall.parameters.parse(readJson(question));
  const { values } = waterfall.compute(asked, request) as Awaited<
    ReturnType<typeof waterfall.compute>
  >;
  const track = cachedTrack(asked);
  const rows = cellsOf(track.times, asked.timeRange, asked.height).ofSample;
  const { ofSample: columns, edges } = cellsOf(track.frequencies, asked.acrossRange, asked.width);
  const ours = values.amplitude ?? new Float32Array(1);
  const peaks = new Float32Array(ours.length);
  new Float32Array(readBuffer(answer)).forEach((amplitude, sample) => {
    const cell =
      rows[Math.floor(sample / columns.length)] * (edges.length - 1) +
      columns[sample % columns.length];
    if (amplitude > peaks[cell]) peaks[cell] = amplitude;
  });
  return peaks.reduce((worst, peak, cell) => Math.max(worst, Math.abs(peak / ours[cell] - 1)), 0);
}

/** The share of the points that the two sides count in different cells. */
function densityDifference(question: string, answer: string): number {
  const asked = density.parameters.parse(readJson(question));
  const { counts } = density.compute({ ...asked, piece: [0, Infinity] }, request) as Awaited<
    ReturnType<typeof density.compute>
  >;
  const theirs = new Uint32Array(readBuffer(answer));
  const moved = counts.reduce((sum, count, cell) => sum + Math.abs(count - theirs[cell]), 0);
  return moved / theirs.reduce((sum, count) => sum + count, 0);
}

const scenario: Scenario = (folder) => {
  const [night, large] = [nightOfFiles(folder), largeUvh5(folder)];
  const [question, answer, bins] = ['question.json', 'theirs.bin', 'bins.json'].map((name) =>
    join(folder, name),
  );
  const waterfalls = (name: string, action: string): Comparison => ({
    name,
    peer: 'pyuvdata and matplotlib',
    target: 5,
    goal: 20,
    memoryCapBytes: 500e6,
    ours: (runs) => timeScript('probes/review.ts', [action, night, question], runs),
    theirs(runs) {
      const { baseline } = waterfall.parameters.parse(readJson(question));
      return timePeer('review_pyuvdata.py', [night, ...baseline.map(String), answer], runs);
    },
    disagreement: () => waterfallDifference(question, answer),
    // Two roundings to single precision.
    tolerance: 3e-7,
  });
  return [
    waterfalls('Waterfalls over 73 files, opening them', 'open'),
    waterfalls('Waterfalls over 73 files, the next baseline', 'step'),
    {
      name: 'Amplitude against uv distance, 125 million points',
      peer: 'h5py and datashader',
      target: 1,
      goal: 3,
      memoryCapBytes: 500e6,
      ours: (runs) => timeScript('probes/review.ts', ['scatter', large, question], runs),
      // The peer is given the ranges that we had to find.
      theirs(runs) {
        const { x, y } = density.parameters.parse(readJson(question));
        writeFileSync(bins, JSON.stringify([x.edges, y.edges]));
        return timePeer('review_datashader.py', [large, bins, answer], runs, 'datashader');
      },
      disagreement: () => densityDifference(question, answer),
      // The peer's amplitudes are single: within 1e-7, in bins of 4e-3, and a move counts twice.
      tolerance: 5e-5,
    },
  ];
};

export default scenario;
