import { InputError } from '../../science/errors.ts';
import { AipsStream } from './aips-stream.ts';
import {
  type Cells,
  type ColumnDescription,
  damaged,
  type NumericType,
  requireShape,
  requireSpans,
  type Shape,
  spanOf,
  splitRun,
  storedBytes,
  valueCount,
} from './column.ts';
import type { Manager } from './description.ts';
import { type Hypercube, hypercubeReader, tileCountOf } from './hypercube.ts';
import { keywordTexts, nestedKeywords } from './keywords.ts';

interface StoredCube {
  shape: Shape;
  tileShape: Shape;
  fileNumber: number;
  position: number;
}

interface Header {
  /** Whether rows are counted in 64 bits. */
  isWide: boolean;
  bigEndian: boolean;
  hypercolumn: string;
  cubes: StoredCube[];
}

/** Spans of the table's rows, each lying in one cube from a given row of that cube on. */
interface RowMap {
  starts: number[];
  cubeNumbers: number[];
  cubeRows: number[];
}

function readHeader(stream: AipsStream): Header {
  return stream.object('TiledStMan', (version) => {
    const isWide = version > 2;
    const bigEndian = version === 1 || stream.boolean();
    stream.uint32();
    stream.count(isWide);
    stream.skip(4 * stream.uint32());
    const hypercolumn = stream.string();
    stream.count(isWide);
    stream.uint32();
    stream.list(
      stream.count(isWide),
      () => stream.boolean() && stream.skip(stream.uint32() > 1 ? 12 : 8),
    );
    const cubes = stream.list(stream.count(isWide), () => {
      const cubeVersion = stream.uint32();
      stream.skipObject('Record');
      stream.skip(5);
      const [shape, tileShape, fileNumber] = [stream.shape(), stream.shape(), stream.int32()];
      if (
        shape.length !== tileShape.length ||
        shape.some((length, axis) => length < 0 || tileShape[axis] < 1)
      ) {
        throw stream.fault(
          `expected tiles for a cube of [${shape.join()}], found [${tileShape.join()}].`,
        );
      }
      return { shape, tileShape, fileNumber, position: stream.count(cubeVersion > 1) };
    });
    return { isWide, bigEndian, hypercolumn, cubes };
  });
}

/** The four tiled managers differ in how rows find their cube. */
function readLayout(stream: AipsStream, { kind, rowCount }: Manager): Header & RowMap {
  return stream.object(kind, (version) => {
    if (kind === 'TiledColumnStMan' || kind === 'TiledCellStMan') stream.shape();
    const header = readHeader(stream);
    if (kind === 'TiledColumnStMan') {
      return { ...header, starts: [0, rowCount], cubeNumbers: [0], cubeRows: [0] };
    }
    if (kind === 'TiledCellStMan') {
      const cubeNumbers = [...header.cubes.keys()];
      const starts = [...cubeNumbers, Math.max(rowCount, cubeNumbers.length)];
      return { ...header, starts, cubeNumbers, cubeRows: cubeNumbers.map(() => 0) };
    }
    if (kind === 'TiledDataStMan') {
      const filledRows = stream.count(version > 1 || header.isWide);
      if (version === 1) stream.uint32();
      const [firstRows, cubeNumbers, cubeRows] = [stream.block(), stream.block(), stream.block()];
      return {
        ...header,
        starts: [...firstRows, filledRows, Math.max(filledRows, rowCount)],
        cubeNumbers,
        cubeRows,
      };
    }
    stream.shape();
    stream.uint32();
    const [lastRows, cubeNumbers, lastCubeRows] = [stream.block(), stream.block(), stream.block()];
    const starts = [0, ...lastRows.map((row) => row + 1)];
    const cubeRows = lastCubeRows.map((last, span) => last - (lastRows[span] - starts[span]));
    return {
      ...header,
      starts: [...starts, Math.max(starts[lastRows.length], rowCount)],
      cubeNumbers,
      cubeRows,
    };
  });
}

/** A tile holds its columns one after another, from the widest type to the narrowest. */
function columnsOfTile(
  manager: Manager,
  hypercolumn: string,
): { name: string; type: NumericType }[] {
  const definition = nestedKeywords(manager.definitions, `Hypercolumn_${hypercolumn}`);
  const listed = keywordTexts(definition, 'data');
  const columns = listed.length
    ? listed.flatMap((name) => manager.columns.filter((column) => column.name === name))
    : manager.columns;
  return columns
    .flatMap(({ name, type }) => (type === 'string' || type === 'record' ? [] : [{ name, type }]))
    .reverse()
    .sort((a, b) => storedBytes(b.type, 8) - storedBytes(a.type, 8));
}

function openCube(
  manager: Manager,
  header: Header,
  stored: StoredCube,
  column: ColumnDescription,
): Hypercube {
  const columns = columnsOfTile(manager, header.hypercolumn);
  const number = columns.findIndex(({ name }) => name === column.name);
  if (number < 0) {
    const cause =
      'expected values in tiles, found coordinates of a hypercube. Copy the table with CASA to store them plainly.';
    throw new InputError(cause, column.place);
  }
  const bytesOf = (some: typeof columns): number =>
    some.reduce((sum, { type }) => sum + storedBytes(type, valueCount(stored.tileShape)), 0);
  const rowAxis = manager.kind === 'TiledCellStMan' ? stored.shape.length : stored.shape.length - 1;
  const file = manager.folder.file(`${manager.fileName}_TSM${stored.fileNumber}`);
  const position = stored.position + bytesOf(columns.slice(0, number));
  // A column of scalars is cut as if each were an array of one.
  const [cellShape, tileShape] = [stored.shape, stored.tileShape].map((shape) =>
    rowAxis === 0 ? [1] : shape.slice(0, rowAxis),
  );
  const cube = {
    cellShape,
    tileShape,
    rowCount: stored.shape[rowAxis] ?? 1,
    tileRows: stored.tileShape[rowAxis] ?? 1,
    tileBytes: bytesOf(columns),
    series: { file, position, bigEndian: header.bigEndian },
  };
  file.require(stored.position, tileCountOf(cube) * cube.tileBytes);
  return cube;
}

/** TiledColumnStMan, TiledShapeStMan, TiledCellStMan and TiledDataStMan. */
export function tiledManager(manager: Manager): (column: ColumnDescription) => Cells {
  const file = manager.folder.file(manager.fileName);
  const layout = readLayout(new AipsStream(file.bytes(0, file.size), file.place), manager);
  const { starts, cubeNumbers, cubeRows } = layout;
  requireSpans(file.place, starts, manager.rowCount);

  return (column) => {
    const cubes = layout.cubes.map((stored) => {
      if (stored.shape.length === 0 || stored.shape.includes(0)) return undefined;
      const cube = openCube(manager, layout, stored, column);
      const shape = column.shape?.length === 0 ? [] : cube.cellShape;
      return { shape, rowCount: cube.rowCount, read: hypercubeReader(cube) };
    });
    cubeNumbers.forEach((number, span) => {
      const end = cubeRows[span] + Math.min(starts[span + 1], manager.rowCount) - starts[span];
      const found = cubes[number]?.rowCount;
      if (found === undefined || (cubeRows[span] >= 0 && end <= found)) return;
      throw damaged(file.place, `expected ${end} rows of column ${column.name}, found ${found}.`);
    });
    return {
      shape: (row) => cubes[cubeNumbers[spanOf(starts, row)]]?.shape,
      read: (run, target) =>
        splitRun(starts, run, target, (span, part, into) => {
          const cube = cubes[cubeNumbers[span]];
          requireShape(column.place, starts[span] + part.row, cube?.shape, run.shape);
          cube?.read({ ...part, row: cubeRows[span] + part.row }, into);
        }),
      strings: () => [],
    };
  };
}
