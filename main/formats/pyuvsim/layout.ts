import { enuToItrfOffset, itrfOffsetToEnu, type Site } from '../../science/astrometry/site.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import type { Instrument } from '../../science/simulation/observation.ts';
import type { Antenna } from '../../science/telescopes/telescope.ts';
import { ANTENNA_NUMBER_LIMIT } from '../../science/visibilities/axes.ts';
import type { FileProbe } from '../files/access.ts';
import { spacedCell } from '../text/cells.ts';
import { decodeText, quoted } from '../text/decode.ts';
import { type Column, hasHeader, readTable, type Row, type TableKind } from '../text/table.ts';

export interface LayoutEntry {
  name: string;
  number: number;
  beamId: number;
  /** Metres from the site. */
  eastNorthUp: Vector3;
  line?: number;
}

const AXES = [
  { pattern: /^(e|east)$/, title: 'E', expected: 'metres east' },
  { pattern: /^(n|north)$/, title: 'N', expected: 'metres north' },
  { pattern: /^(u|up)$/, title: 'U', expected: 'metres up' },
];

const METRES_PER_UNIT = { m: 1, metres: 1, meters: 1, km: 1000 };

/** No antenna on the Earth is farther than this from a site. */
const FARTHEST_METRES = 1.3e7;

const LAYOUT: TableKind = {
  expected: 'a header such as "Name Number BeamID E N U"',
  isHeader: (keys) =>
    keys.includes('name') &&
    AXES.filter(({ pattern }) => keys.some((key) => pattern.test(key))).length > 1,
};

export const isLayout = ({ head }: FileProbe): boolean => hasHeader(decodeText(head) ?? '', LAYOUT);

export const isAntennaNumber = (value: number): boolean =>
  Number.isInteger(value) && value >= 0 && value < ANTENNA_NUMBER_LIMIT;

/** Reads pyuvsim's antenna layout. Without a BeamID column, every antenna has beam 0. */
export function readLayout(file: string): LayoutEntry[] {
  const table = readTable(file, LAYOUT);
  const nameColumn = table.requiredColumn(/^name$/, 'Name');
  const numberColumn = table.requiredColumn(/^number$/, 'Number');
  const beamColumn = table.column(/^beam_?id$/);
  const axes = AXES.map(({ pattern, title, expected }) => {
    const column = table.requiredColumn(pattern, title);
    const factor = table.unitFactor(column, METRES_PER_UNIT);
    const isNear = (value: number): boolean => Math.abs(factor * value) < FARTHEST_METRES;
    return (row: Row): number => factor * table.number(row, column, expected, isNear);
  });
  const firstLines = new Map<string | number, number>();
  function unique<Value extends string | number>(value: Value, row: Row, column: Column): Value {
    const earlier = firstLines.get(value);
    firstLines.set(value, row.line);
    if (earlier === undefined && value !== '') return value;
    const repeat = earlier === undefined ? '' : `, as on line ${earlier}`;
    const cause = `expected each antenna to have its own, found ${quoted(String(value))}${repeat}.`;
    throw table.fault(cause, row.line, column);
  }
  const whole = (row: Row, column: Column): number =>
    table.number(row, column, 'a whole number from 0', isAntennaNumber);
  const layout = Array.from(table.rows(), (row) => ({
    name: unique(table.text(row, nameColumn), row, nameColumn),
    number: unique(whole(row, numberColumn), row, numberColumn),
    beamId: beamColumn ? whole(row, beamColumn) : 0,
    eastNorthUp: axes.map((read) => read(row)) as Vector3,
    line: row.line,
  }));
  if (layout.length === 0) throw table.fault('expected antennas below this header, found none.');
  return layout;
}

export function placeAntennas(layout: LayoutEntry[], site: Site): Antenna[] {
  return layout.map(({ name, number, eastNorthUp }) => ({
    name,
    number,
    position: enuToItrfOffset(site, eastNorthUp),
  }));
}

/** Positions are given to a nanometre. */
export function formatLayout({ telescope, beamOfAntenna }: Omit<Instrument, 'beams'>): string {
  const rows = telescope.antennas.map(({ name, number, position }, place) => {
    const metres = itrfOffsetToEnu(telescope.site, position).map((along) =>
      Number(along.toFixed(9)),
    );
    return [spacedCell(name), number, beamOfAntenna[place], ...metres].join('\t');
  });
  return `${['Name\tNumber\tBeamID\tE\tN\tU', ...rows].join('\n')}\n`;
}
