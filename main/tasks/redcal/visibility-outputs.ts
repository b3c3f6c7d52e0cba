import { gather, range } from '../../science/numerics/indices.ts';
import {
  allocateBlock,
  resolveRequest,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { firstMembers } from '../../science/visibilities/groups.ts';
import { type VisibilityMetadata, withHistory } from '../../science/visibilities/metadata.ts';
import { uvwFromAntennas } from '../../science/visibilities/uvw.ts';
import { gatherRows } from '../../science/visibilities/view.ts';
import type { Feed, Solve } from './solving.ts';
import type { SpectrumStore } from './store.ts';

/** Some of the graph's baselines, from the lower number to the higher, at each of some times. */
function metadataOver(
  { dataset, layout }: Solve,
  feeds: Feed[],
  { times, baselines }: Record<'times' | 'baselines', Int32Array>,
  history: string,
): VisibilityMetadata {
  const templates = gather(firstMembers(layout.rowsOfTime), times);
  const rows = gatherRows(
    dataset.metadata.rows,
    range(0, times.length * baselines.length).map(
      (row) => templates[Math.floor(row / baselines.length)],
    ),
  );
  const pairs = gather(layout.antennas, gather(layout.graph.ends, baselines, 2));
  for (let row = 0; row < rows.antenna1.length; row++) {
    const at = 2 * (row % baselines.length);
    rows.antenna1[row] = Math.min(pairs[at], pairs[at + 1]);
    rows.antenna2[row] = Math.max(pairs[at], pairs[at + 1]);
  }
  const metadata = { ...dataset.metadata, rows, polarizations: feeds.map(({ term }) => term) };
  rows.uvw = uvwFromAntennas(metadata);
  return withHistory(metadata, history);
}

/** @param spectrumOf gives [channel][real, imaginary, count]. No count means a flag. */
function datasetOver(
  metadata: VisibilityMetadata,
  { precision }: VisibilityDataset,
  spectrumOf: (row: number, polarization: number) => Float64Array,
): VisibilityDataset {
  const read: VisibilityDataset['read'] = (request) => {
    const wanted = resolveRequest(metadata, request);
    const block = allocateBlock(wanted, precision);
    wanted.rows.forEach((row, rowPlace) => {
      wanted.polarizations.forEach((polarization, place) => {
        const spectrum = spectrumOf(row, polarization);
        let to = rowPlace * wanted.channelCount * wanted.polarizationCount + place;
        for (const channel of wanted.channels) {
          block.data[2 * to] = spectrum[3 * channel];
          block.data[2 * to + 1] = spectrum[3 * channel + 1];
          block.sampleCounts[to] = spectrum[3 * channel + 2];
          block.flags[to] = Number(spectrum[3 * channel + 2] === 0);
          to += wanted.polarizationCount;
        }
      });
    });
    return block;
  };
  return { metadata, precision, read, close: () => undefined };
}

/** Each group's visibility, under the name of its first baseline. */
export function uniqueBaselines(
  solve: Solve,
  feeds: Feed[],
  store: SpectrumStore,
): VisibilityDataset {
  const baselines = solve.layout.graph.starts.subarray(0, -1);
  const times = range(0, solve.layout.timeJd.length);
  const history = 'Unique-baseline visibilities from redundant calibration with Fringeworks.';
  const metadata = metadataOver(solve, feeds, { times, baselines }, history);
  const { length } = baselines;
  return datasetOver(metadata, solve.dataset, (row, polarization) =>
    store.get(Math.floor(row / length), polarization, row % length, 0, solve.grid.cells.length),
  );
}

/** The mean over time of V − g₁ g₂* U, as one integration at the middle time. */
export function crosstalkEstimate(solve: Solve, feeds: Feed[]): VisibilityDataset {
  const { graph, timeJd } = solve.layout;
  const { ends } = graph;
  const key = (at: number): number =>
    Math.min(ends[2 * at], ends[2 * at + 1]) * graph.antennaCount +
    Math.max(ends[2 * at], ends[2 * at + 1]);
  const baselines = range(0, graph.groupOf.length).sort((a, b) => key(a) - key(b));
  const history = 'Cross-talk: the mean residual of redundant calibration with Fringeworks.';
  const times = Int32Array.of(timeJd.length >> 1);
  const metadata = metadataOver(solve, feeds, { times, baselines }, history);
  const spectrum = new Float64Array(3 * solve.grid.cells.length);
  return datasetOver(metadata, solve.dataset, (row, polarization) => {
    const baseline = baselines[row];
    const sign = ends[2 * baseline] < ends[2 * baseline + 1] ? 1 : -1;
    const { residuals: sums = [] } = feeds[polarization];
    for (
      let to = 0, from = 3 * baseline;
      to < spectrum.length;
      to += 3, from += 3 * baselines.length
    ) {
      const count = sums[from + 2];
      spectrum[to] = sums[from] / (count || 1);
      spectrum[to + 1] = (sign * sums[from + 1]) / (count || 1);
      spectrum[to + 2] = count;
    }
    return spectrum;
  });
}
