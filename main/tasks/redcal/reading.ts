import type { RedundantLayout } from '../../science/calibration/redundant/layout.ts';
import type { Integration, Stretch } from '../../science/calibration/redundant/spectra.ts';
import { range } from '../../science/numerics/indices.ts';
import type {
  BlockShape,
  Precision,
  VisibilityBlock,
  VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { membersOf } from '../../science/visibilities/groups.ts';

interface SlabRequest {
  times: Stretch;
  /** Places among the dataset's. */
  polarizations: number[];
  baselines: Stretch;
  channels: Stretch;
}

/** Gives one of a slab's times and polarizations. */
export type Slab = (time: number, polarization: number) => Integration;

/** Reads samples into memory that the pool shares. Each slab lasts until the next is read. */
export interface SlabReader {
  read(request: SlabRequest): Slab;
  close(): void;
}

/**
 * Shared memory is freed only once every thread that saw it has collected its garbage, so run
 * after run would pile it up. Buffers of modest size are kept for the next run instead.
 */
const spareBuffers: SharedArrayBuffer[] = [];
const LARGEST_SPARE = 2 ** 24;

function blockIn(
  buffer: SharedArrayBuffer,
  shape: BlockShape,
  precision: Precision,
): VisibilityBlock {
  const count = shape.rowCount * shape.channelCount * shape.polarizationCount;
  const data =
    precision === 'single'
      ? new Float32Array(buffer, 0, 2 * count)
      : new Float64Array(buffer, 0, 2 * count);
  return {
    ...shape,
    data,
    sampleCounts: new Float32Array(buffer, data.byteLength, count),
    flags: new Uint8Array(buffer, data.byteLength + 4 * count, count),
  };
}

type Places = Omit<Integration, 'block' | 'polarization' | 'firstChannel'>;

function placesOf(
  { metadata }: VisibilityDataset,
  { antennas, graph, baselineOfRow }: RedundantLayout,
  rows: Int32Array,
  isWanted: (row: number) => boolean,
): Places {
  const baselineCount = graph.groupOf.length;
  const places = {
    rowOfBaseline: new Int32Array(baselineCount).fill(-1),
    rowOfAuto: new Int32Array(antennas.length).fill(-1),
    isReversed: new Uint8Array(baselineCount),
    seconds: new Float64Array(baselineCount),
  };
  rows.forEach((row, place) => {
    if (!isWanted(row)) return;
    const baseline = baselineOfRow[row];
    if (baseline < 0) places.rowOfAuto[-1 - baseline] = place;
    else {
      const first = antennas[graph.ends[2 * baseline]];
      places.rowOfBaseline[baseline] = place;
      places.isReversed[baseline] = Number(metadata.rows.antenna1[row] !== first);
      places.seconds[baseline] = metadata.rows.integrationTime[row];
    }
  });
  return places;
}

export function slabReader(dataset: VisibilityDataset, layout: RedundantLayout): SlabReader {
  const { rowsOfTime, baselineOfRow } = layout;
  const bytesPerSample = dataset.precision === 'single' ? 13 : 21;
  let buffer = spareBuffers.pop() ?? new SharedArrayBuffer(0);
  function read({ times, polarizations, baselines, channels }: SlabRequest): Slab {
    const rows = rowsOfTime.members
      .subarray(rowsOfTime.starts[times[0]], rowsOfTime.starts[times[1]])
      .filter((row) => {
        const baseline = baselineOfRow[row];
        return baseline < 0 || (baseline >= baselines[0] && baseline < baselines[1]);
      })
      .sort();
    const shape = {
      rowCount: rows.length,
      channelCount: channels[1] - channels[0],
      polarizationCount: polarizations.length,
    };
    const bytes = bytesPerSample * rows.length * shape.channelCount * polarizations.length;
    if (buffer.byteLength < bytes) buffer = new SharedArrayBuffer(bytes);
    const block = blockIn(buffer, shape, dataset.precision);
    const given = dataset.read(
      { rows, channels: range(...channels), polarizations: Int32Array.from(polarizations) },
      { into: block },
    );
    for (const name of ['data', 'flags', 'sampleCounts'] as const)
      if (given[name] !== block[name]) block[name].set(given[name]);
    const places = Array.from(range(...times), (time) => {
      const own = new Set(membersOf(rowsOfTime, time));
      return placesOf(dataset, layout, rows, (row) => own.has(row));
    });
    return (time, polarization) => ({
      ...places[time - times[0]],
      block,
      polarization: polarizations.indexOf(polarization),
      firstChannel: channels[0],
    });
  }
  const close = (): void => {
    if (buffer.byteLength <= LARGEST_SPARE) spareBuffers.push(buffer);
  };
  return { read, close };
}
