import {
  fringeFilter,
  type FringeFilterSettings,
  type FringeWork,
} from '../../science/filtering/fringe-filter.ts';
import type { Samples } from '../../science/filtering/samples.ts';
import { gatherSeries, scatterSeries } from '../../science/filtering/series.ts';
import type { Track } from '../../science/filtering/tracks.ts';
import { type Indices, range, runsOf } from '../../science/numerics/indices.ts';
import {
  shapeOf,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { stageOf } from '../framework/stages.ts';
import type { Block, Job } from '../framework/task.ts';
import { type Lane, onPool } from './pool.ts';
import { type Sink, someRows } from './sink.ts';

export const fringeBlock: Block<FringeWork, number> = (work, job) =>
  fringeFilter(work, () => job.checkpoint());

/** What becomes of a track. */
export interface TreatedTrack extends Track {
  treatment: 'filter' | 'flag' | 'copy';
}

/** Whole tracks, over some of the channels. */
interface Tile {
  tracks: TreatedTrack[];
  channels: Indices;
}

export interface FringePass {
  data: VisibilityDataset;
  context?: VisibilityDataset;
  settings: FringeFilterSettings;
  sink: Sink;
}

const SAMPLES_PER_TILE = 2 ** 20;
/** Reading part of a row costs nearly as much as all of it, so a long track is cut reluctantly. */
const MOST_SAMPLES_PER_TILE = 2 ** 22;
const BYTES_PER_SAMPLE = 40;

const rowCountOf = (tracks: Track[]): number =>
  tracks.reduce((sum, { rows }) => sum + rows.length, 0);

function tilesOf(tracks: TreatedTrack[], channelCount: number, depth: number): Tile[] {
  const batches: TreatedTrack[][] = [];
  let rowCount = Infinity;
  for (const track of tracks) {
    rowCount += track.rows.length;
    if (rowCount * channelCount * depth <= SAMPLES_PER_TILE)
      batches[batches.length - 1].push(track);
    else [batches[batches.length], rowCount] = [[track], track.rows.length];
  }
  return batches.flatMap((batch) => {
    const step = Math.max(1, Math.floor(MOST_SAMPLES_PER_TILE / (rowCountOf(batch) * depth)));
    return [...runsOf(range(0, channelCount), step)].map(({ start, count }) => ({
      tracks: batch,
      channels: range(start, start + count),
    }));
  });
}

/** Flags a track that is to be flagged, and rids a copied one of NaN. */
function finishTrack(
  { treatment, rows }: TreatedTrack,
  { data, flags }: Samples,
  first: number,
  width: number,
): void {
  const layout = { starts: [first], stride: 1, length: rows.length * width };
  if (treatment === 'flag') flags.fill(1, first, first + layout.length);
  if (treatment === 'copy') scatterSeries(gatherSeries(data, flags, layout), data, flags, layout);
}

async function filterTile(
  { tracks, channels }: Tile,
  pass: FringePass,
  lane: Lane,
): Promise<number> {
  const { data, context, settings, sink } = pass;
  const { rowCount: ownCount, polarizationCount } = shapeOf(data.metadata);
  const width = channels.length * polarizationCount;
  const placeOf = new Map(
    tracks.flatMap(({ rows }) => [...rows]).map((row, place) => [row, place]),
  );
  const samples = lane.samples('data', placeOf.size * width, data.precision);
  const sorted = Int32Array.from(placeOf.keys()).sort();
  const [ownRows, otherRows] = [
    sorted.filter((row) => row < ownCount),
    sorted.filter((row) => row >= ownCount),
  ];
  const share = (block: VisibilityBlock, rows: Indices): void =>
    rows.forEach((row, at) => {
      const [one, first] = [someRows(block, at, 1), (placeOf.get(row) ?? 0) * width];
      samples.data.set(one.data, 2 * first);
      samples.flags.set(one.flags, first);
    });
  const own = data.read({ rows: ownRows, channels });
  share(own, ownRows);
  if (context && otherRows.length > 0)
    share(context.read({ rows: otherRows.map((row) => row - ownCount), channels }), otherRows);
  const firstRowOf = ({ rows }: Track): number => placeOf.get(rows[0]) ?? 0;
  const baselines = tracks
    .filter(({ treatment }) => treatment !== 'copy')
    .map((track) => ({ firstRow: firstRowOf(track), seconds: track.seconds }));
  const sparseCount = await lane.compute(fringeBlock, {
    samples,
    samplesPerRow: width,
    baselines,
    settings,
  });
  for (const track of tracks) finishTrack(track, samples, firstRowOf(track) * width, width);
  ownRows.forEach((row, at) => {
    const first = (placeOf.get(row) ?? 0) * width;
    own.data.set(samples.data.subarray(2 * first, 2 * (first + width)), 2 * at * width);
    own.flags.set(samples.flags.subarray(first, first + width), at * width);
  });
  const isWhole = channels.length === data.metadata.channels.frequency.length;
  for (const { start, count, offset } of runsOf(ownRows, isWhole ? Infinity : 1))
    sink.put(someRows(own, offset, count), start, channels[0]);
  return sparseCount;
}

/** @returns how many time series were flagged for having too few samples */
export async function filterTracks(
  tracks: TreatedTrack[],
  pass: FringePass,
  job: Job,
): Promise<number> {
  const { channelCount, polarizationCount } = shapeOf(pass.data.metadata);
  const tiles = tilesOf(tracks, channelCount, polarizationCount);
  const sizes = tiles.map(
    (tile) => rowCountOf(tile.tracks) * tile.channels.length * polarizationCount,
  );
  const load = {
    bytesPerItem: BYTES_PER_SAMPLE * sizes.reduce((most, size) => Math.max(most, size), 0),
    sampleCount: sizes.reduce((sum, size) => sum + size, 0),
  };
  let sparseCount = 0;
  await onPool(tiles, load, job, stageOf(job, 'Filtering', 0, 0.8), async (tile, lane) => {
    const count = await filterTile(tile, pass, lane);
    sparseCount += count;
  });
  return sparseCount;
}
