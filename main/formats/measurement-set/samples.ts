import { InputError } from '../../science/errors.ts';
import {
  extent,
  gather,
  type Indices,
  indicesWhere,
  runsOf,
} from '../../science/numerics/indices.ts';
import {
  allocateBlock,
  type ComplexArray,
  type Precision,
  type VisibilityBlock,
} from '../../science/visibilities/dataset.ts';
import type { ResolvedRequest } from '../../science/visibilities/view.ts';
import {
  type CellRun,
  type Column,
  describeCell,
  type NumericType,
  sameShape,
  type Shape,
} from '../casa-table/column.ts';
import type { Table } from '../casa-table/table.ts';
import { NO_ROW } from './rows.ts';
import type { Placement } from './windows.ts';

/** Read at a time, so that they are still in cache when they are put in order. */
const SAMPLES_PER_RUN = 2 ** 15;

/** A description, with the table's row for each of the dataset's rows. */
export interface StoredWindow extends Placement {
  tableRows: Indices;
}

interface Source extends StoredWindow {
  data: Column;
  flags: Column;
  rowFlags: Column;
  weights: Column;
  weightsHaveChannels: boolean;
}

export interface SampleReader {
  precision: Precision;
  /** @param imaginarySign −1 to conjugate */
  read(request: ResolvedRequest, imaginarySign: number): VisibilityBlock;
}

function requireCells(column: Column, types: NumericType[], rows: number[], shape: Shape): Column {
  if (!types.some((type) => type === column.type)) {
    throw new InputError(
      `expected values of type ${types.join(' or ')}, found ${column.type}.`,
      column.place,
    );
  }
  for (const row of rows) {
    const found = column.shape(row);
    if (found && sameShape(found, shape)) continue;
    const cause = `expected ${describeCell(shape)} in row ${row}, as its data description says, found ${describeCell(found)}.`;
    throw new InputError(cause, column.place);
  }
  return column;
}

/** Checks a window's first and last cells, before anything is allocated on their word. */
function openSource(main: Table, dataColumn: string, window: StoredWindow): Source {
  const isPresent = (row: number): boolean => row !== NO_ROW;
  const ends = [
    window.tableRows.find(isPresent) ?? [],
    window.tableRows.findLast(isPresent) ?? [],
  ].flat();
  const shape = [window.polarizations.length, window.channelCount];
  const data = requireCells(main.column(dataColumn), ['complex64', 'complex128'], ends, shape);
  const weightsHaveChannels =
    main.has('WEIGHT_SPECTRUM') && ends.every((row) => main.column('WEIGHT_SPECTRUM').shape(row));
  const weights = main.column(weightsHaveChannels ? 'WEIGHT_SPECTRUM' : 'WEIGHT');
  return {
    ...window,
    data,
    flags: requireCells(main.column('FLAG'), ['bool'], ends, shape),
    rowFlags: requireCells(main.column('FLAG_ROW'), ['bool'], ends, []),
    weights: requireCells(weights, ['float32'], ends, shape.slice(0, weightsHaveChannels ? 2 : 1)),
    weightsHaveChannels,
  };
}

/** For each wanted sample of a row: its place in what is read, among the weights, and in the block. */
interface Route {
  from: Int32Array;
  fromWeight: Int32Array;
  to: Int32Array;
  /** The part of a cell to read. */
  first: number;
  length: number;
}

function routeOf(source: Source, { channels, polarizations }: ResolvedRequest): Route | undefined {
  const { firstChannel, channelCount } = source;
  const inside = indicesWhere(
    channels.length,
    (place) => channels[place] >= firstChannel && channels[place] < firstChannel + channelCount,
  );
  const correlations = polarizations.map((wanted) => source.polarizations.indexOf(wanted));
  const held = indicesWhere(correlations.length, (place) => correlations[place] >= 0);
  const count = inside.length * held.length;
  if (count === 0) return undefined;
  const [lowest, highest] = extent(gather(channels, inside));
  const width = source.polarizations.length;
  const [from, to] = [new Int32Array(count), new Int32Array(count)];
  for (let sample = 0; sample < count; sample++) {
    const [channel, polarization] = [
      inside[Math.floor(sample / held.length)],
      held[sample % held.length],
    ];
    from[sample] = (channels[channel] - lowest) * width + correlations[polarization];
    to[sample] = channel * polarizations.length + polarization;
  }
  const fromWeight = source.weightsHaveChannels ? from : from.map((place) => place % width);
  return {
    from,
    fromWeight,
    to,
    first: (lowest - firstChannel) * width,
    length: (highest - lowest + 1) * width,
  };
}

interface Cells {
  data: ComplexArray;
  flags: Uint8Array;
  sampleCounts: Float32Array;
  rowFlags: Uint8Array;
}

function readCells(
  source: Source,
  { first, length }: Route,
  row: number,
  count: number,
  cells: Cells,
): void {
  const width = source.polarizations.length;
  const read = (
    column: Column,
    part: Pick<CellRun, 'shape' | 'first' | 'length'>,
    into: ArrayBufferView,
  ): void =>
    column.read(
      { type: column.type as NumericType, row, count, ...part },
      new Uint8Array(into.buffer),
    );
  const spectrum = { shape: [width, source.channelCount], first, length };
  read(source.data, spectrum, cells.data);
  read(source.flags, spectrum, cells.flags);
  read(source.rowFlags, { shape: [], first: 0, length: 1 }, cells.rowFlags);
  read(
    source.weights,
    source.weightsHaveChannels ? spectrum : { shape: [width], first: 0, length: width },
    cells.sampleCounts,
  );
}

function placeCells(
  { data, flags, sampleCounts, rowFlags }: Cells,
  { from, fromWeight, to, length }: Route,
  weightsPerRow: number,
  { offset, count }: { offset: number; count: number },
  block: VisibilityBlock,
  imaginarySign: number,
): void {
  const { data: blockData, flags: blockFlags, sampleCounts: blockCounts } = block;
  for (let row = 0; row < count; row++) {
    const cellStart = row * length;
    const weightStart = row * weightsPerRow;
    const blockStart = (offset + row) * block.channelCount * block.polarizationCount;
    const rowFlag = rowFlags[row];
    for (let sample = 0; sample < from.length; sample++) {
      const source = cellStart + from[sample];
      const target = blockStart + to[sample];
      blockData[2 * target] = data[2 * source];
      blockData[2 * target + 1] = imaginarySign * data[2 * source + 1];
      blockFlags[target] = flags[source] | rowFlag;
      blockCounts[target] = sampleCounts[weightStart + fromWeight[sample]];
    }
  }
}

export function openSamples(
  main: Table,
  dataColumn: string,
  windows: StoredWindow[],
): SampleReader {
  const sources = windows.map((window) => openSource(main, dataColumn, window));
  const precision = sources[0].data.type === 'complex128' ? 'double' : 'single';
  const longest = sources.reduce(
    (most, { channelCount, polarizations }) => Math.max(most, channelCount * polarizations.length),
    SAMPLES_PER_RUN,
  );
  const cells = {
    ...allocateBlock({ rowCount: 1, channelCount: longest, polarizationCount: 1 }, precision),
    rowFlags: new Uint8Array(longest),
  };
  return {
    precision,
    read(request, imaginarySign) {
      const block = allocateBlock(request, precision);
      if (sources.length > 1) {
        // What no row of the table holds is flagged, and has a weight of one as in pyuvdata.
        block.flags.fill(1);
        block.sampleCounts.fill(1);
      }
      for (const source of sources) {
        const route = routeOf(source, request);
        if (!route) continue;
        const weightsPerRow = source.weightsHaveChannels
          ? route.length
          : source.polarizations.length;
        for (const run of runsOf(
          gather(source.tableRows, request.rows),
          Math.floor(longest / route.length),
        )) {
          if (run.start === NO_ROW) continue;
          readCells(source, route, run.start, run.count, cells);
          placeCells(cells, route, weightsPerRow, run, block, imaginarySign);
        }
      }
      return block;
    },
  };
}
