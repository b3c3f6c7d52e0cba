import type { Uvh5Writer } from '../../formats/uvh5/write.ts';
import { gather, indicesWhere, range, runsOf } from '../../science/numerics/indices.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import {
  lengthOf,
  type Part,
  type PartSize,
  type Slab,
} from '../../science/simulation/partition.ts';
import {
  allocateBlock,
  type ComplexArray,
  type Precision,
  type VisibilityBlock,
} from '../../science/visibilities/dataset.ts';

/** Adds up the parts of one slab after another, and writes each slab once it is whole. */
export class SlabWriter {
  readonly #observation: Observation;
  readonly #file: Uvh5Writer;
  readonly #samples: VisibilityBlock;
  /** −1 for a cell that the output leaves out. */
  readonly #rowOfCell?: Int32Array;

  constructor(observation: Observation, size: PartSize, precision: Precision, file: Uvh5Writer) {
    const { channels, polarizations, rowCells, rowNumbers, timeJd, baselines } = observation;
    this.#observation = observation;
    this.#file = file;
    const shape = {
      rowCount: size.times * size.baselines,
      channelCount: channels.frequency.length,
      polarizationCount: polarizations.length,
    };
    this.#samples = allocateBlock(shape, precision);
    this.#samples.sampleCounts.fill(1);
    const rowOfCell = rowCells && new Int32Array(timeJd.length * baselines.length).fill(-1);
    if (rowOfCell) rowCells.forEach((cell, row) => (rowOfCell[cell] = rowNumbers?.[row] ?? row));
    this.#rowOfCell = rowOfCell;
  }

  /** Parts must come in the order of `partsOf`. */
  add(part: Part, visibilities: ComplexArray): void {
    const { data, channelCount, polarizationCount } = this.#samples;
    const rowCount = lengthOf(part.times) * lengthOf(part.baselines);
    const width = 2 * lengthOf(part.channels) * polarizationCount;
    const isFirst = part.sources.start === 0;
    for (let row = 0, from = 0; row < rowCount; row++) {
      let to = 2 * (row * channelCount + part.channels.start) * polarizationCount;
      for (const end = from + width; from < end; from++, to++) {
        data[to] = isFirst ? visibilities[from] : data[to] + visibilities[from];
      }
    }
    const isLast =
      part.channels.end === channelCount && part.sources.end === this.#observation.sky.ra.length;
    if (isLast) this.#write(part);
  }

  #write({ times, baselines }: Slab): void {
    const width = lengthOf(baselines);
    const rows = range(0, lengthOf(times) * width).map((place) => {
      const time = times.start + Math.floor(place / width);
      const cell = time * this.#observation.baselines.length + baselines.start + (place % width);
      return this.#rowOfCell?.[cell] ?? cell;
    });
    const { data, flags, sampleCounts, channelCount, polarizationCount } = this.#samples;
    const perRow = channelCount * polarizationCount;
    const order =
      this.#rowOfCell &&
      indicesWhere(rows.length, (place) => rows[place] >= 0).sort((a, b) => rows[a] - rows[b]);
    const ordered = order ? gather(data, order, 2 * perRow) : data;
    for (const { start, count, offset } of runsOf(order ? gather(rows, order) : rows)) {
      const block = {
        ...this.#samples,
        rowCount: count,
        data: ordered.subarray(2 * offset * perRow, 2 * (offset + count) * perRow),
        flags: flags.subarray(0, count * perRow),
        sampleCounts: sampleCounts.subarray(0, count * perRow),
      };
      this.#file.write(block, start);
    }
  }
}
