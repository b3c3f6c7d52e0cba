import { DEGREE, SPEED_OF_LIGHT } from '../../science/constants.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import { type Antenna, MOUNTS } from '../../science/telescopes/telescope.ts';
import { isAntennaNumber } from '../pyuvsim/layout.ts';
import { quoted } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { type Column, hasHeader, type Row, Table, type TableKind } from '../text/table.ts';

/** What the titles say the three coordinates are. `xyz` could be in any Cartesian frame. */
export type Axes = 'enu' | 'geodetic' | 'xyz';

export interface PositionTable {
  axes: Axes;
  /** The titles gave nanoseconds, so the coordinates are AIPY's. They are in metres by now. */
  isInNanoseconds: boolean;
  /** Each `position` is as the table has it, in metres; for `geodetic`, latitude, longitude and height. */
  antennas: Antenna[];
  /** Notes such as `# coordsys=LOC`, by their key in lower case. */
  notes: Map<string, string>;
}

const HEIGHT = /^(u|up|z|h|el|elev(ation)?|height|alt(itude)?)$/;

const AXIS_TITLES: Record<Axes, [RegExp, RegExp, RegExp]> = {
  geodetic: [/^lat(itude)?$/, /^lon(g|gitude)?$/, HEIGHT],
  enu: [/^(e|east(ing)?)$/, /^(n|north(ing)?)$/, HEIGHT],
  xyz: [/^((itrf|ecef|utm)_)?x$/, /^((itrf|ecef|utm)_)?y$/, /^((itrf|ecef)_)?z$/],
};

export const METRES_PER_NANOSECOND = SPEED_OF_LIGHT * 1e-9;
const LENGTH_UNITS = { m: 1, metres: 1, meters: 1, km: 1000, ns: METRES_PER_NANOSECOND };
const ANGLE_UNITS = { deg: 1, degrees: 1, '°': 1, rad: 1 / DEGREE };

/** Beyond the Earth's diameter, a number is no coordinate of an antenna. */
const FARTHEST_METRES = 1.3e7;
const MOST_ANTENNAS = 100_000;

const axesOf = (keys: string[]): Axes | undefined =>
  (Object.keys(AXIS_TITLES) as Axes[]).find((axes) =>
    AXIS_TITLES[axes].slice(0, 2).every((title) => keys.some((key) => title.test(key))),
  );

const isNumeric = (cell: string): boolean =>
  (parseNumber(cell) ?? parseNumber(cell, ',')) !== undefined;

/** `x y [z [diameter [name [mount]]]]`, as CASA and simms have it, or a name and then the same. */
function titlesOf(cells: string[]): string[] | undefined {
  const titles = isNumeric(cells[0] ?? '')
    ? ['x', 'y', 'z', 'diameter', 'name', 'mount']
    : ['name', 'x', 'y', 'z', 'diameter', 'mount'];
  const coordinates = cells.slice(titles.indexOf('x'), titles.indexOf('z') + 1);
  const isRow =
    cells.length <= titles.length &&
    coordinates.length >= (titles[0] === 'x' ? 2 : 3) &&
    coordinates.every(isNumeric);
  return isRow ? titles.slice(0, cells.length) : undefined;
}

const EXPECTED = 'antenna positions: rows of "x y z", or a header such as "Name E N U"';
const TITLED: TableKind = { expected: EXPECTED, isHeader: (keys) => axesOf(keys) !== undefined };
const UNTITLED: TableKind = { expected: EXPECTED, isHeader: () => false, titlesOf };

function notesOf(text: string): Map<string, string> {
  const notes = text.matchAll(/^[ \t"]*#[ \t]*(\w+)[ \t]*=[ \t]*(.*?)[ \t,;"]*$/gm);
  return new Map([...notes].map(([, key, value]) => [key.toLowerCase(), value]));
}

/** CASA ignores its files' titles, which often fail to match their rows. */
const kindOf = (text: string, notes: Map<string, string>): TableKind =>
  !notes.has('coordsys') && hasHeader(text, TITLED) ? TITLED : UNTITLED;

/** Whether the start of a file says that it lists antennas; bare rows of numbers could be anything. */
export const declaresPositions = (text: string): boolean =>
  notesOf(text).has('coordsys') || hasHeader(text, TITLED);

function coordinateReader(
  table: Table,
  column: Column | undefined,
  limitDeg?: number,
): (row: Row) => number {
  if (!column) return () => 0;
  const factor = table.unitFactor(column, limitDeg ? ANGLE_UNITS : LENGTH_UNITS);
  const expected = limitDeg ? `degrees within ±${limitDeg}` : 'a distance on the Earth';
  const fits = (value: number): boolean =>
    Math.abs(factor * value) <= (limitDeg ?? FARTHEST_METRES);
  return (row) => factor * (limitDeg ? DEGREE : 1) * table.number(row, column, expected, fits);
}

function antennaReader(
  table: Table,
  coordinates: ((row: Row) => number)[],
): (row: Row, index: number) => Antenna {
  const name =
    table.column(/^(names?|ant(enna)?_?name)$/) ??
    table.column(/^(station|pad#?|ant(enna)?|tile)$/);
  const number = table.column(/^(numbers?|ant(enna)?_?num(ber)?)$/);
  const diameter = table.column(/^(dish_?)?diam(eter)?$/);
  const mount = table.column(/^mount$/);
  const lineOfNumber = new Map<number, number>();
  return (row, index) => {
    const own = number
      ? table.number(row, number, 'a whole number from 0', isAntennaNumber)
      : index;
    if (lineOfNumber.has(own)) {
      throw table.fault(
        `expected each antenna to have its own, found ${quoted(String(own))}, as on line ${lineOfNumber.get(own)}.`,
        row.line,
        number,
      );
    }
    lineOfNumber.set(own, row.line);
    if (name && /^(grand |sub)?total$/i.test(table.text(row, name))) {
      throw table.fault(
        "expected an antenna, found a spreadsheet's total. Delete this row.",
        row.line,
      );
    }
    const hasDiameter = diameter && table.text(row, diameter) !== '';
    return {
      number: own,
      name: (name && table.text(row, name)) || String(own),
      position: coordinates.map((read) => read(row)) as Vector3,
      diameter: hasDiameter
        ? table.number(row, diameter, 'a diameter in metres', (value) => value > 0 && value <= 1000)
        : undefined,
      mount: mount && MOUNTS.find((known) => known === table.text(row, mount).toLowerCase()),
    };
  };
}

export function parsePositionTable(file: string, text: string): PositionTable {
  const notes = notesOf(text);
  const table = new Table(file, text, kindOf(text, notes));
  const axes = axesOf(table.columns.map(({ key }) => key)) ?? 'xyz';
  const columns = AXIS_TITLES[axes].map((title) => table.column(title));
  const limitsDeg = axes === 'geodetic' ? [90, 360] : [];
  const readAntenna = antennaReader(
    table,
    columns.map((column, axis) => coordinateReader(table, column, limitsDeg[axis])),
  );
  const antennas: Antenna[] = [];
  for (const row of table.rows()) {
    if (antennas.length === MOST_ANTENNAS)
      throw table.fault(`expected at most ${MOST_ANTENNAS} antennas.`, row.line);
    antennas.push(readAntenna(row, antennas.length));
  }
  if (antennas.length === 0) throw table.fault('expected antennas below this header, found none.');
  return { axes, isInNanoseconds: columns[0]?.unit === 'ns', antennas, notes };
}
