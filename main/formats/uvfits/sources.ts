import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE } from '../../science/constants.ts';
import type { SiderealCentre } from '../../science/visibilities/metadata.ts';
import type { FitsHeader } from '../fits/header.ts';
import type { FitsTable } from '../fits/table.ts';
import type { DataAxes } from './axes.ts';

/** The frames that a UVFITS file can name. */
export const EQUATORIAL_FRAMES = ['icrs', 'fk5', 'fk4'];

function namedFrame(header: FitsHeader): string | undefined {
  const text = ['PHSFRAME', 'RADESYS', 'RADESYSA', 'RADECSYS']
    .map((name) => header.optionalText(name)?.trim().toLowerCase())
    .find(Boolean);
  return [...EQUATORIAL_FRAMES, 'gcrs', 'galactic'].find((frame) => text?.startsWith(frame));
}

/** Writers put 0 or −1 where they have no equinox. */
const plausibleYear = (year: number): number | undefined =>
  year > 1000 && year < 3000 ? year : undefined;

const yearOf = (header: FitsHeader, name: string): number | undefined =>
  plausibleYear(Number(header.optionalText(name)?.replace(/^\s*[JB]/i, '')));

export const equinoxOf = ({ frame, epoch }: CelestialFrame): number =>
  epoch ?? (frame.toLowerCase() === 'fk4' ? 1950 : 2000);

function frameOf(named: string | undefined, year: number | undefined): CelestialFrame {
  const frame = named ?? (year === undefined ? 'icrs' : year === 1950 ? 'fk4' : 'fk5');
  return { frame, epoch: equinoxOf({ frame, epoch: year }) };
}

function position(header: FitsHeader, raDeg: number, decDeg: number): { ra: number; dec: number } {
  if (Number.isFinite(raDeg) && Math.abs(decDeg) <= 90)
    return { ra: raDeg * DEGREE, dec: decDeg * DEGREE };
  throw header.fault(`expected a phase centre in degrees, found RA ${raDeg} and Dec ${decDeg}.`);
}

/** The centre of a file with one source. An EQUINOX of 2000 alone is taken to mean the ICRS. */
export function centreFromHeader(header: FitsHeader, { ra, dec }: DataAxes): SiderealCentre {
  if (!(ra && dec) && !header.has('OBSRA')) {
    throw header.fault('expected the phase centre on RA and DEC axes, found none.');
  }
  const keywords = ra && dec ? [`CRVAL${ra.number}`, `CRVAL${dec.number}`] : ['OBSRA', 'OBSDEC'];
  const equinox = yearOf(header, 'EQUINOX');
  return {
    id: 0,
    kind: 'sidereal',
    name: header.optionalText('OBJECT') || 'unknown',
    origin: 'file',
    ...position(header, header.number(keywords[0]), header.number(keywords[1])),
    ...frameOf(
      namedFrame(header),
      yearOf(header, 'EPOCH') ?? (equinox === 2000 ? undefined : equinox),
    ),
  };
}

/** The AIPS SU table. */
export function centresFromTable(table: FitsTable, primary: FitsHeader): SiderealCentre[] {
  const [ids, ra, dec, years] = ['ID. NO.', 'RAEPO', 'DECEPO', 'EPOCH'].map((name) =>
    table.numbers(name, 1),
  );
  if (new Set(ids).size < ids.length) {
    throw table.fault('ID. NO.', 'expected each source number once, found a repeat.');
  }
  const names = table.strings('SOURCE');
  return Array.from(ids, (id, row) => ({
    id,
    kind: 'sidereal',
    name: names[row],
    origin: 'file',
    ...position(table.header, ra[row], dec[row]),
    ...frameOf(
      namedFrame(primary),
      plausibleYear(years[row]) ?? (namedFrame(primary) ? undefined : 2000),
    ),
  }));
}
