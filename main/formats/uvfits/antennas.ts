import { type Site, siteFromGeodetic, siteFromItrf } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import {
  add,
  meanPosition,
  norm,
  subtract,
  turnAboutPole,
  type Vector3,
  vectorAt,
} from '../../science/numerics/vectors.ts';
import { type Antenna, type Mount, MOUNTS } from '../../science/telescopes/telescope.ts';
import { ANTENNA_NUMBER_LIMIT } from '../../science/visibilities/axes.ts';
import type { TimeKeeping } from '../../science/visibilities/metadata.ts';
import { readFeedColumns } from '../fits/feeds.ts';
import type { FitsHeader } from '../fits/header.ts';
import type { FitsTable } from '../fits/table.ts';

// The AIPS AN table.

export interface Subarray {
  site: Site;
  antennas: Antenna[];
}

const EARTH_RADIUS = 6.37e6;
const SURFACE_MARGIN = 3e4;

function requireEarthFrame(header: FitsHeader): void {
  if (header.optionalText('FRAME')?.toUpperCase() !== 'MCMF') return;
  throw header.fault('expected a telescope on the Earth, found one on the Moon.', 'keyword FRAME');
}

/** With no centre given, as in VLBI, positions are geocentric and the site is their mean. */
function readPositions(table: FitsTable): { centre: Vector3; offsets: Vector3[] } {
  const { header } = table;
  const hand = header.optionalText('XYZHAND')?.toUpperCase() === 'LEFT' ? -1 : 1;
  const rightHanded = ([x, y, z]: Vector3): Vector3 => [x, hand * y, z];
  const packed = table.numbers('STABXYZ', 3);
  const stored = Array.from({ length: table.rowCount }, (_, row) =>
    rightHanded(vectorAt(packed, row)),
  );
  const given = rightHanded(
    ['X', 'Y', 'Z'].map((axis) => header.optionalNumber(`ARRAY${axis}`) ?? 0) as Vector3,
  );
  if (![given, ...stored].every((position) => norm(position) < 1e3 * EARTH_RADIUS)) {
    throw header.fault('expected positions in metres, found NaN or an impossible distance.');
  }
  const isOnSurface = (position: Vector3): boolean =>
    Math.abs(norm(position) - EARTH_RADIUS) < SURFACE_MARGIN;
  const hasCentre = norm(given) > 1e-8;
  const placed = stored.filter((position) => norm(position) > 0);
  if (hasCentre && !(placed.length > 0 && placed.every(isOnSurface))) {
    const longitude = Math.atan2(given[1], given[0]);
    return { centre: given, offsets: stored.map((offset) => turnAboutPole(offset, longitude)) };
  }
  const centre = hasCentre ? given : meanPosition(stored);
  return { centre, offsets: stored.map((position) => subtract(position, centre)) };
}

/** A FRAME of question marks says that its writer did not know the array's centre. */
function readSite(centre: Vector3, table: FitsTable, primary: FitsHeader): Site {
  const isDoubtful = /^\?+$/.test(table.header.optionalText('FRAME') ?? '') || norm(centre) < 1e4;
  if (!isDoubtful || !['LAT', 'LON', 'ALT'].every((name) => primary.has(name))) {
    return siteFromItrf(centre);
  }
  const [latitude, longitude] = ['LAT', 'LON'].map((name) => primary.number(name) * DEGREE);
  return siteFromGeodetic(latitude, longitude, primary.number('ALT'));
}

function readNumbers(table: FitsTable): Float64Array {
  if (table.rowCount === 0) throw table.header.fault('expected antennas, found an empty table.');
  const numbers = table.numbers('NOSTA', 1);
  const wrong = numbers.find((n) => !(Number.isInteger(n) && n >= 0 && n < ANTENNA_NUMBER_LIMIT));
  if (wrong !== undefined) throw table.fault('NOSTA', `expected antenna numbers, found ${wrong}.`);
  if (new Set(numbers).size === numbers.length) return numbers;
  throw table.fault('NOSTA', 'expected each antenna number once, found a repeat.');
}

/** AIPS has no code for a fixed mount. Writers that add one also write HASMNT. */
function mountOf(code: number, header: FitsHeader): Mount {
  return (
    (code === MOUNTS.indexOf('fixed') && !header.has('HASMNT') ? undefined : MOUNTS[code]) ??
    'other'
  );
}

export function readSubarray(table: FitsTable, primary: FitsHeader): Subarray {
  const { header } = table;
  requireEarthFrame(header);
  const numbers = readNumbers(table);
  const { centre, offsets } = readPositions(table);
  // Before it wrote HASMNT and HASFEED, pyuvdata filled those columns with constants.
  const trusts = (keyword: string): boolean =>
    header.has(keyword) ? header.get(keyword) === true : !primary.history.includes('pyuvdata');
  const names = table.strings('ANNAME');
  const diameters = table.has('DIAMETER') ? table.numbers('DIAMETER', 1) : [];
  const mounts = trusts('HASMNT') && table.has('MNTSTA') ? table.numbers('MNTSTA', 1) : undefined;
  const feeds = trusts('HASFEED') ? readFeedColumns(table) : [];
  const antennas = Array.from(numbers, (number, row): Antenna => ({
    number,
    // CASA leaves stray bytes after a name.
    name: names[row].replace(/[^ -~]|!/g, '').trim(),
    position: offsets[row],
    diameter: diameters[row] > 0 ? diameters[row] : undefined,
    mount: mounts && mountOf(mounts[row], header),
    feeds: feeds[row],
  }));
  return { site: readSite(centre, table, primary), antennas };
}

/**
 * Adds another subarray's antennas to `whole`. Each subarray numbers its own, so they are matched
 * by name. Returns their numbers in the whole.
 */
export function mergeSubarray(whole: Subarray, other: Subarray): Map<number, number> {
  const numbers = new Map<number, number>();
  for (const antenna of other.antennas) {
    const position = subtract(add(antenna.position, other.site.itrf), whole.site.itrf);
    let number = whole.antennas.find(({ name }) => name === antenna.name)?.number;
    if (number === undefined) {
      number = 1 + whole.antennas.reduce((highest, known) => Math.max(highest, known.number), 0);
      whole.antennas.push({ ...antenna, number, position });
    }
    numbers.set(antenna.number, number);
  }
  return numbers;
}

export function readTimeKeeping(header: FitsHeader): TimeKeeping {
  return {
    referenceDate: header.optionalText('RDATE'),
    timeSystem: header.optionalText('TIMESYS') ?? header.optionalText('TIMSYS'),
    gst0Deg: header.optionalNumber('GSTIA0'),
    earthRotationDegPerDay: header.optionalNumber('DEGPDY'),
    ut1MinusUtc: header.optionalNumber('UT1UTC'),
  };
}
