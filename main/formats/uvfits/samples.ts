import { moveWeighted, type Samples } from '../../../native/samples.ts';
import { extent, type Indices, runsOf } from '../../science/numerics/indices.ts';
import type { BlockRequest, VisibilityBlock } from '../../science/visibilities/dataset.ts';
import type { Hdu } from '../fits/file.ts';
import { groupBytes, type GroupLayout } from '../fits/groups.ts';
import { pixelScaling } from '../fits/image.ts';
import { applyScaling, bytesPerValue, decodeInto, type Floats } from '../fits/numbers.ts';
import type { DataAxes } from './axes.ts';

/** What the writer gives an unflagged sample with no count: the least normal 32-bit float. */
const WEIGHT_OF_NO_COUNT = 2 ** -126;

/** Small enough to be unpacked while it is still in cache. */
export const BYTES_PER_BATCH = 2 ** 18;

/** Skipping this much of each group is worth a read for each. */
const WORTHWHILE_SKIP_BYTES = 4096;

export interface Storage {
  hdu: Hdu;
  layout: GroupLayout;
  axes: DataAxes;
}

/** Where each wanted sample's real part lies in a group, in values. */
function sampleOffsets({ layout, axes }: Storage, wanted: Required<BlockRequest>): Indices {
  const { frequency, window, stokes } = axes;
  const offsets = new Int32Array(wanted.channels.length * wanted.polarizations.length);
  let next = 0;
  for (const channel of wanted.channels) {
    const band = Math.floor(channel / frequency.length) * (window?.stride ?? 0);
    const first = layout.parameters.length + band + (channel % frequency.length) * frequency.stride;
    for (const place of wanted.polarizations) offsets[next++] = first + place * stokes.stride;
  }
  return offsets;
}

/** AIPS's baselines are the reverse of ours, so its visibilities are the conjugates. */
function unpackRow(
  values: Floats,
  origin: number,
  offsets: Indices,
  { axes: { complex } }: Storage,
  { data, flags, sampleCounts }: VisibilityBlock,
  row: number,
): void {
  const { stride, length } = complex;
  for (let index = 0, to = row * offsets.length; index < offsets.length; index++, to++) {
    const at = origin + offsets[index];
    const weight = length === 3 ? values[at + 2 * stride] : 1;
    data[2 * to] = values[at];
    data[2 * to + 1] = -values[at + stride];
    flags[to] = weight > 0 ? 0 : 1;
    sampleCounts[to] = weight === WEIGHT_OF_NO_COUNT ? 0 : Math.abs(weight);
  }
}

export function rowsOf(block: VisibilityBlock, first: number, count: number): Samples {
  const perRow = block.channelCount * block.polarizationCount;
  const [from, to] = [first * perRow, (first + count) * perRow];
  return {
    data: block.data.subarray(2 * from, 2 * to),
    flags: block.flags.subarray(from, to),
    sampleCounts: block.sampleCounts.subarray(from, to),
  };
}

/** Unpacks some groups' bytes, which start at the first wanted sample, into rows of the block. */
type Unpacker = (bytes: Buffer, firstRow: number, count: number) => void;

/** Unscaled floats, wanted in the order they are stored, go through the kernel. */
function unpackerFor(storage: Storage, offsets: Indices, block: VisibilityBlock): Unpacker {
  const {
    hdu,
    layout,
    axes: { complex },
  } = storage;
  const [stride, size] = [groupBytes(layout), bytesPerValue(layout.bitpix)];
  const scaling = pixelScaling(hdu);
  const isPlain =
    layout.bitpix < 0 &&
    scaling.scale === 1 &&
    scaling.zero === 0 &&
    complex.length === 3 &&
    complex.stride === 1;
  if (isPlain && offsets.every((offset, index) => offset === offsets[0] + 3 * index)) {
    const groups = {
      offset: 0,
      stride,
      samplesPerGroup: offsets.length,
    };
    return (bytes, firstRow, count) =>
      moveWeighted('unpack', groups, bytes, rowsOf(block, firstRow, count));
  }
  const [first] = extent(offsets);
  return (bytes, firstRow, count) => {
    const values = new (layout.bitpix === -32 ? Float32Array : Float64Array)(bytes.length / size);
    decodeInto(values, layout.bitpix, (target) => target.set(bytes));
    applyScaling(values, scaling);
    for (let row = 0; row < count; row++) {
      unpackRow(values, (row * stride) / size - first, offsets, storage, block, firstRow + row);
    }
  };
}

/** Fills a block, reading little more of each group than the span of the wanted samples. */
export function readSamples(
  storage: Storage,
  wanted: Required<BlockRequest>,
  block: VisibilityBlock,
): void {
  const {
    hdu,
    layout,
    axes: { complex },
  } = storage;
  const [stride, size] = [groupBytes(layout), bytesPerValue(layout.bitpix)];
  const offsets = sampleOffsets(storage, wanted);
  const [first, last] = extent(offsets);
  const span = size * (last - first + (complex.length - 1) * complex.stride + 1);
  const skipsMuch = stride - span >= WORTHWHILE_SKIP_BYTES;
  const batch = skipsMuch ? 1 : Math.min(block.rowCount, Math.ceil(BYTES_PER_BATCH / stride));
  const buffer = Buffer.allocUnsafe((batch - 1) * stride + span);
  const unpack = unpackerFor(storage, offsets, block);
  for (const { start, count, offset } of runsOf(wanted.rows, batch)) {
    const bytes = buffer.subarray(0, (count - 1) * stride + span);
    hdu.file.readBytes(hdu.dataOffset + start * stride + first * size, bytes);
    unpack(bytes, offset, count);
  }
}
