import { type CellRun, type Shape, valueBytes, valueCount } from './column.ts';
import { readAdjacentCells, readValues, type Series } from './table-file.ts';

/** Cells stacked along a last axis of rows and cut into tiles. Tiles at the edges are padded. */
export interface Hypercube {
  cellShape: Shape;
  rowCount: number;
  /** Along the cell's axes. */
  tileShape: Shape;
  tileRows: number;
  /** From one tile to the next, which may hold other columns too. */
  tileBytes: number;
  /** This column's values in the first tile. */
  series: Series;
}

/** Values that are adjacent both in a row of a tile and in a cell. */
interface Strip {
  inTile: number;
  inCell: number;
  length: number;
}

function tileCounts({ cellShape, tileShape }: Hypercube): number[] {
  return cellShape.map((length, axis) => Math.ceil(length / tileShape[axis]));
}

export function tileCountOf(cube: Hypercube): number {
  return valueCount(tileCounts(cube)) * Math.ceil(cube.rowCount / cube.tileRows);
}

/** For each tile that holds some of the wanted part of a cell, where its values go. */
function planStrips(cube: Hypercube, { first, length }: CellRun): Map<number, Strip[]> {
  const { cellShape, tileShape } = cube;
  const counts = tileCounts(cube);
  const plan = new Map<number, Strip[]>();
  for (let inCell = 0; inCell < length;) {
    let [rest, tile, inTile, tileStride, valueStride] = [first + inCell, 0, 0, 1, 1];
    const along = rest % cellShape[0];
    for (let axis = 0; axis < cellShape.length; axis++) {
      const index = rest % cellShape[axis];
      tile += Math.floor(index / tileShape[axis]) * tileStride;
      inTile += (index % tileShape[axis]) * valueStride;
      rest = Math.floor(rest / cellShape[axis]);
      tileStride *= counts[axis];
      valueStride *= tileShape[axis];
    }
    const line = Math.min(
      tileShape[0] - (along % tileShape[0]),
      cellShape[0] - along,
      length - inCell,
    );
    const strips = plan.get(tile) ?? [];
    const last = strips.at(-1);
    if (last && last.inTile + last.length === inTile && last.inCell + last.length === inCell) {
      last.length += line;
    } else strips.push({ inTile, inCell, length: line });
    plan.set(tile, strips);
    inCell += line;
  }
  return plan;
}

function copyBytes(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  count: number,
): void {
  if (count > 64) target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

/** Gives a function that reads runs of a cube's cells, with rows counted within the cube. */
export function hypercubeReader(cube: Hypercube): (run: CellRun, target: Uint8Array) => void {
  const tilesPerLayer = valueCount(tileCounts(cube));
  const tileRowLength = valueCount(cube.tileShape);
  let planned = { first: 0, length: 0, plan: new Map<number, Strip[]>() };
  let scratch = new Uint8Array(0);

  function readTile(series: Series, strips: Strip[], run: CellRun, target: Uint8Array): void {
    if (strips[0].length === run.length) {
      const cells = { ...run, shape: cube.tileShape, first: strips[0].inTile };
      return readAdjacentCells(series, cells, target);
    }
    const size = valueBytes(run.type);
    const bytes = run.count * tileRowLength * size;
    if (scratch.length < bytes) scratch = new Uint8Array(bytes);
    readValues(series, run.type, run.row * tileRowLength, scratch.subarray(0, bytes));
    for (let row = 0; row < run.count; row++) {
      for (const { inTile, inCell, length } of strips) {
        const from = (row * tileRowLength + inTile) * size;
        copyBytes(scratch, from, target, (row * run.length + inCell) * size, length * size);
      }
    }
  }

  return (run, target) => {
    const { first, length } = run;
    if (planned.first !== first || planned.length !== length) {
      planned = { first, length, plan: planStrips(cube, run) };
    }
    for (let done = 0; done < run.count;) {
      const layer = Math.floor((run.row + done) / cube.tileRows);
      const row = (run.row + done) % cube.tileRows;
      const count = Math.min(cube.tileRows - row, run.count - done);
      const into = target.subarray(done * length * valueBytes(run.type));
      for (const [tile, strips] of planned.plan) {
        const position = cube.series.position + (layer * tilesPerLayer + tile) * cube.tileBytes;
        readTile({ ...cube.series, position }, strips, { ...run, row, count }, into);
      }
      done += count;
    }
  };
}
