import { extent, type Indices, runsOf } from '../../science/numerics/indices.ts';
import type { BlockRequest, VisibilityBlock } from '../../science/visibilities/dataset.ts';
import type { Hdu } from '../fits/file.ts';
import { groupBytes, type GroupLayout } from '../fits/groups.ts';
import { pixelScaling } from '../fits/image.ts';
import { applyScaling, bytesPerValue, decodeInto, type Floats } from '../fits/numbers.ts';
import type { DataAxes } from './axes.ts';

/**
 * A weight of zero or less is a flag, so an unflagged sample with no count is given this weight:
 * the least normal 32-bit float.
 */
export const WEIGHT_OF_NO_COUNT = 2 ** -126;

/** Small enough to be unpacked while it is still in cache. */
export const BYTES_PER_BATCH = 2 ** 18;

/** Skipping this much of each group is worth a read for each. */
const WORTHWHILE_SKIP_BYTES = 4096;

export interface Storage {
  hdu: Hdu;
  layout: GroupLayout;
  axes: DataAxes;
  /** What the stored imaginary parts are multiplied by. */
  imaginarySign: 1 | -1;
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

function unpackRow(
  values: Floats,
  origin: number,
  offsets: Indices,
  { axes: { complex }, imaginarySign }: Storage,
  { data, flags, sampleCounts }: VisibilityBlock,
  row: number,
): void {
  const { stride, length } = complex;
  for (let index = 0, to = row * offsets.length; index < offsets.length; index++, to++) {
    const at = origin + offsets[index];
    const weight = length === 3 ? values[at + 2 * stride] : 1;
    data[2 * to] = values[at];
    data[2 * to + 1] = imaginarySign * values[at + stride];
    flags[to] = weight > 0 ? 0 : 1;
    sampleCounts[to] = weight === WEIGHT_OF_NO_COUNT ? 0 : Math.abs(weight);
  }
}

/** Fills a block, reading little more of each group than the span of the wanted samples. */
export function readSamples(
  storage: Storage,
  wanted: Required<BlockRequest>,
  block: VisibilityBlock,
): void {
  const { hdu, layout, axes } = storage;
  const size = bytesPerValue(layout.bitpix);
  const stride = groupBytes(layout) / size;
  const offsets = sampleOffsets(storage, wanted);
  const [first, last] = extent(offsets);
  const span = last - first + (axes.complex.length - 1) * axes.complex.stride + 1;
  const skipsMuch = (stride - span) * size >= WORTHWHILE_SKIP_BYTES;
  const batch = skipsMuch
    ? 1
    : Math.min(block.rowCount, Math.ceil(BYTES_PER_BATCH / (stride * size)));
  const Values = layout.bitpix === -32 ? Float32Array : Float64Array;
  const buffer = new Values((batch - 1) * stride + span);
  const scaling = pixelScaling(hdu);
  for (const { start, count, offset } of runsOf(wanted.rows, batch)) {
    const values = buffer.subarray(0, (count - 1) * stride + span);
    const position = hdu.dataOffset + (start * stride + first) * size;
    decodeInto(values, layout.bitpix, (bytes) => hdu.file.readBytes(position, bytes));
    applyScaling(values, scaling);
    for (let row = 0; row < count; row++) {
      unpackRow(values, row * stride - first, offsets, storage, block, offset + row);
    }
  }
}
