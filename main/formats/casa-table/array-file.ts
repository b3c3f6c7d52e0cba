import { AipsStream } from './aips-stream.ts';
import {
  type Cells,
  type ColumnDescription,
  damaged,
  requireShape,
  type Shape,
  storedBytes,
  valueBytes,
  valueCount,
} from './column.ts';
import { readValues, type TableFile } from './table-file.ts';

const MOST_AXES = 32;

/**
 * Cells kept in a manager's file of arrays, each as its shape and then its values.
 *
 * @param positionOf where a row's array starts; zero if it has none
 */
export function indirectCells(
  file: TableFile,
  bigEndian: boolean,
  { type, place }: ColumnDescription,
  positionOf: (row: number) => number,
): Cells {
  const streamAt = (position: number, length: number): AipsStream =>
    new AipsStream(file.view(position, length), file.place, bigEndian);
  const header = streamAt(0, 12);
  // From version 1 on, rows can share an array, which then starts with their number.
  const prefixBytes = header.uint32() === 0 ? 0 : 4;
  file.require(0, header.int64());

  function locate(row: number): { shape: Shape; position: number } | undefined {
    const start = positionOf(row);
    if (start === 0) return undefined;
    const axisCount = streamAt(start + prefixBytes, 4).uint32();
    if (axisCount > MOST_AXES) {
      throw damaged(place, `expected an array in row ${row}, found one of ${axisCount} axes.`);
    }
    const lengths = streamAt(start + prefixBytes + 4, 4 * axisCount);
    const shape = lengths.list(axisCount, () => lengths.uint32());
    const position = start + prefixBytes + 4 + 4 * axisCount;
    const stored = type === 'string' || type === 'record' ? 'uint32' : type;
    file.require(position, storedBytes(stored, valueCount(shape)));
    return axisCount === 0 ? undefined : { shape, position };
  }

  return {
    shape: (row) => locate(row)?.shape,
    read(run, target) {
      const rowBytes = run.length * valueBytes(run.type);
      for (let step = 0; step < run.count; step++) {
        const array = locate(run.row + step);
        requireShape(place, run.row + step, array?.shape, run.shape);
        const part = target.subarray(step * rowBytes, (step + 1) * rowBytes);
        readValues({ file, position: array?.position ?? 0, bigEndian }, run.type, run.first, part);
      }
    },
    strings(row) {
      const array = locate(row);
      if (!array) return [];
      const count = valueCount(array.shape);
      return streamAt(array.position, 4 * count)
        .numbers('uint32', count)
        .map((start) =>
          start ? file.view(start + 4, streamAt(start, 4).uint32()).toString() : '',
        );
    },
  };
}
