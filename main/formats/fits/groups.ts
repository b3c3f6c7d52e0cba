import type { Hdu } from './file.ts';
import { type Bitpix, bytesPerValue, decodeInto, product } from './numbers.ts';
import { type Card, real } from './write-cards.ts';
import { axisCards, type FitsWriter } from './writer.ts';

// Random groups: FITS Standard 4.0, section 6. Each group is a few parameters, then an array.

/** physical = zero + scale · stored. Parameters of one name are parts of a sum. */
export interface GroupParameter {
  name: string;
  scale: number;
  zero: number;
}

export interface GroupLayout {
  bitpix: Bitpix;
  /** NAXIS2 first. */
  axes: number[];
  groupCount: number;
  parameters: GroupParameter[];
}

const BYTES_PER_READ = 2 ** 20;

/** From this size of group on, a read for each group's parameters beats reading everything. */
const SKIP_ARRAYS_FROM_BYTES = 4096;

export function groupBytes({ bitpix, axes, parameters }: GroupLayout): number {
  return (parameters.length + product(axes)) * bytesPerValue(bitpix);
}

export function readGroupLayout({ kind, header, bitpix, axes }: Hdu): GroupLayout {
  if (kind !== 'groups') throw header.fault('expected random groups, found an image.');
  const parameters: GroupParameter[] = [];
  for (let number = 1; number <= header.count('PCOUNT'); number++) {
    parameters.push({
      name: header.text(`PTYPE${number}`).trim().toUpperCase(),
      scale: header.optionalNumber(`PSCAL${number}`) ?? 1,
      zero: header.optionalNumber(`PZERO${number}`) ?? 0,
    });
  }
  return { bitpix, axes: axes.slice(1), groupCount: header.count('GCOUNT'), parameters };
}

/** Gives the stored, unscaled parameters of every group, in pieces of [group][parameter]. */
export function* storedParameters(
  { file, dataOffset }: Hdu,
  layout: GroupLayout,
): Generator<{ firstGroup: number; values: Float64Array }> {
  const { bitpix, groupCount, parameters } = layout;
  const [stride, width] = [groupBytes(layout), parameters.length * bytesPerValue(bitpix)];
  const skipsArrays = stride >= SKIP_ARRAYS_FROM_BYTES;
  const step = Math.ceil(BYTES_PER_READ / Math.min(stride, SKIP_ARRAYS_FROM_BYTES));
  const whole = Buffer.allocUnsafe(skipsArrays ? 0 : step * stride);
  for (let firstGroup = 0; firstGroup < groupCount; firstGroup += step) {
    const count = Math.min(step, groupCount - firstGroup);
    const position = dataOffset + firstGroup * stride;
    const values = new Float64Array(count * parameters.length);
    decodeInto(values, bitpix, (bytes) => {
      if (!skipsArrays) file.readBytes(position, whole.subarray(0, count * stride));
      for (let group = 0; group < count; group++) {
        const [from, to] = [group * stride, group * width];
        if (skipsArrays) file.readBytes(position + from, bytes.subarray(to, to + width));
        else whole.copy(bytes, to, from, from + width);
      }
    });
    yield { firstGroup, values };
  }
}

/** Starts a file with random groups. `chunks` are whole groups, big-endian. */
export function writeGroups(
  writer: FitsWriter,
  layout: GroupLayout,
  cards: readonly Card[],
  chunks: Iterable<Uint8Array>,
): void {
  const { bitpix, axes, groupCount, parameters } = layout;
  const structure: Card[] = [
    ['SIMPLE', true],
    ...axisCards(bitpix, [0, ...axes]),
    ['EXTEND', true],
    ['GROUPS', true],
    ['PCOUNT', parameters.length],
    ['GCOUNT', groupCount],
    ...parameters.flatMap(({ name, scale, zero }, index): Card[] => [
      [`PTYPE${index + 1}`, name],
      [`PSCAL${index + 1}`, real(scale)],
      [`PZERO${index + 1}`, real(zero)],
    ]),
  ];
  writer.append([...structure, ...cards], groupCount * groupBytes(layout), chunks);
}
