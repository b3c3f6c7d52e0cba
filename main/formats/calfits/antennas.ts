import { type Site, siteFromGeodetic, siteFromItrf } from '../../science/astrometry/site.ts';
import type { Warn } from '../../science/errors.ts';
import { type Vector3, vectorAt } from '../../science/numerics/vectors.ts';
import {
  type Antenna,
  linearFeeds,
  MOUNTS,
  parseXOrientation,
  type Telescope,
} from '../../science/telescopes/telescope.ts';
import { feedColumns, mountColumn, readFeedColumns } from '../fits/feeds.ts';
import type { FitsHeader } from '../fits/header.ts';
import { completeTelescope } from '../fits/known-telescope.ts';
import type { FitsTable } from '../fits/table.ts';
import type { ColumnData, TableData } from '../fits/write-table.ts';

// The ANTENNAS table. ANTINDEX lists the telescope's antennas; ANTARR, padded with −1, those solved.

function readSite(header: FitsHeader): Site | undefined {
  if (header.optionalText('FRAME')?.toLowerCase() === 'mcmf') {
    throw header.fault(
      'expected a telescope on the Earth, found one on the Moon.',
      'keyword FRAME',
    );
  }
  const triple = (...names: string[]): Vector3 | undefined =>
    names.every((name) => header.has(name))
      ? (names.map((name) => header.number(name)) as Vector3)
      : undefined;
  const itrf = triple('ARRAYX', 'ARRAYY', 'ARRAYZ');
  if (itrf) return siteFromItrf(itrf);
  // Unlike UVFITS's, these are in radians.
  const geodetic = triple('LAT', 'LON', 'ALT');
  return geodetic && siteFromGeodetic(...geodetic);
}

export function readTelescope(header: FitsHeader, table: FitsTable, warn: Warn): Telescope {
  const numbers = table.numbers('ANTINDEX', 1);
  if (new Set(numbers).size < numbers.length || !numbers.every(Number.isInteger)) {
    throw table.fault(
      'ANTINDEX',
      'expected each antenna number once, found a repeat or a fraction.',
    );
  }
  const names = table.strings('ANTNAME');
  const positions = table.has('ANTXYZ') ? table.numbers('ANTXYZ', 3) : undefined;
  const diameters = table.has('ANTDIAM') ? table.numbers('ANTDIAM', 1) : [];
  const mounts = table.has('MNTSTA') ? table.numbers('MNTSTA', 1) : [];
  const orientation = parseXOrientation(header.optionalText('XORIENT') ?? '');
  const feeds = readFeedColumns(table);
  const antennas = Array.from(numbers, (number, row) => ({
    number,
    name: names[row],
    position: positions && vectorAt(positions, row),
    diameter: diameters[row] > 0 ? diameters[row] : undefined,
    mount: MOUNTS.find((_, code) => code === mounts[row]),
    feeds: orientation ? linearFeeds(orientation) : feeds[row],
  }));
  const name = header.text('TELESCOP');
  return completeTelescope(
    { name, instrument: header.optionalText('INSTRUME') ?? name, site: readSite(header), antennas },
    header,
    warn,
  );
}

export function readSolvedAntennas(table: FitsTable, count: number): Int32Array {
  const solved = Int32Array.from(table.numbers('ANTARR', 1).filter((number) => number >= 0));
  if (solved.length === count) return solved;
  throw table.fault(
    'ANTARR',
    `expected ${count} antennas, as in the data, found ${solved.length}.`,
  );
}

export function antennaTable(antennas: Antenna[], solved: Int32Array): TableData {
  const columns: ColumnData[] = [
    { name: 'ANTNAME', type: 'A', repeat: 8, values: antennas.map(({ name }) => name) },
    { name: 'ANTINDEX', type: 'D', values: antennas.map(({ number }) => number) },
    { name: 'ANTARR', type: 'D', values: antennas.map((_, row) => solved.at(row) ?? -1) },
    { name: 'ANTXYZ', type: 'D', repeat: 3, values: antennas.flatMap(({ position }) => position) },
    ...feedColumns(antennas, 'A'),
    ...feedColumns(antennas, 'B'),
  ];
  if (antennas.some(({ diameter }) => diameter)) {
    columns.push({
      name: 'ANTDIAM',
      type: 'D',
      values: antennas.map(({ diameter }) => diameter ?? 0),
    });
  }
  if (antennas.some(({ mount }) => mount)) columns.push(mountColumn(antennas));
  return { name: 'ANTENNAS', rowCount: antennas.length, columns };
}
