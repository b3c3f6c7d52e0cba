import { earthOrientationAt } from '../../science/astrometry/earth-orientation.ts';
import { siderealTime } from '../../science/astrometry/sidereal-time.ts';
import { isoFromJd, taiMinusUtc } from '../../science/astrometry/time.ts';
import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import {
  add,
  meanPosition,
  norm,
  turnAboutPole,
  wrapAngle,
} from '../../science/numerics/vectors.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { FREQUENCY_TOLERANCE } from '../../science/visibilities/axes.ts';
import type {
  SiderealCentre,
  TimeKeeping,
  VisibilityMetadata,
} from '../../science/visibilities/metadata.ts';
import { feedColumns, mountColumn } from '../fits/feeds.ts';
import { type Card, real } from '../fits/write-cards.ts';
import type { ColumnData, TableData } from '../fits/write-table.ts';
import { earthOrientation } from '../iers/table.ts';
import type { Band } from './frequencies.ts';
import { equinoxOf } from './sources.ts';

function zeros(
  name: string,
  type: 'J' | 'E' | 'D',
  rowCount: number,
  repeat = 1,
  unit?: string,
): ColumnData {
  return { name, type, repeat, unit, values: new Float64Array(rowCount * repeat) };
}

/** The Earth's rotation at 0 h UTC on the reference date. A file's own values for that date stay. */
function timeCards(midnightJd: number, carried: TimeKeeping = {}): Card[] {
  const table = earthOrientation();
  const date = isoFromJd(midnightJd).slice(0, 10);
  const kept = carried.referenceDate?.startsWith(date) ? carried : {};
  const [today, tomorrow] = [0, 1].map((day) => siderealTime(midnightJd + day, 0, table));
  const { ut1MinusUtc, poleX, poleY } = earthOrientationAt(table, midnightJd);
  return [
    ['RDATE', kept.referenceDate ?? date],
    ['GSTIA0', real(kept.gst0Deg ?? today / DEGREE), 'Sidereal time at Greenwich at 0 h, degrees'],
    ['DEGPDY', real(kept.earthRotationDegPerDay ?? 360 + wrapAngle(tomorrow - today) / DEGREE)],
    ['UT1UTC', real(kept.ut1MinusUtc ?? ut1MinusUtc), 'UT1 - UTC, seconds'],
    ['POLARX', real(poleX / ARCSECOND), 'Arcseconds'],
    ['POLARY', real(poleY / ARCSECOND), 'Arcseconds'],
    ['IATUTC', real(taiMinusUtc(midnightJd))],
    ['DATUTC', real(0)],
    // AIPS memo 117 has the first spelling, and AIPS itself the second.
    ['TIMESYS', 'UTC'],
    ['TIMSYS', 'UTC'],
  ];
}

const DEEPEST_SITE = -1e3;

/** A VLBI array's site is the mean of its stations, deep underground. Its positions are geocentric. */
function isVlbi({ site, antennas }: Telescope): boolean {
  return (
    site.height < DEEPEST_SITE &&
    norm(meanPosition(antennas.map(({ position }) => position))) < 1e-4
  );
}

export function antennaTable(
  metadata: VisibilityMetadata,
  bands: Band[],
  midnightJd: number,
): TableData {
  const { antennas, site, name } = metadata.telescope;
  const rowCount = antennas.length;
  const isGeocentric = isVlbi(metadata.telescope);
  const centre = isGeocentric ? [0, 0, 0] : site.itrf;
  const positions = antennas.flatMap(({ position }) =>
    isGeocentric ? add(site.itrf, position) : turnAboutPole(position, -site.longitude),
  );
  const hasMounts = antennas.some(({ mount }) => mount);
  const columns: ColumnData[] = [
    { name: 'ANNAME', type: 'A', repeat: 8, values: antennas.map((antenna) => antenna.name) },
    { name: 'STABXYZ', type: 'D', repeat: 3, unit: 'METERS', values: positions },
    zeros('ORBPARM', 'D', rowCount, 0),
    { name: 'NOSTA', type: 'J', values: antennas.map(({ number }) => number) },
    hasMounts ? mountColumn(antennas) : zeros('MNTSTA', 'J', rowCount),
    zeros('STAXOF', 'E', rowCount, 1, 'METERS'),
    ...feedColumns(antennas, 'A'),
    zeros('POLCALA', 'E', rowCount, 0),
    ...feedColumns(antennas, 'B'),
    zeros('POLCALB', 'E', rowCount, 0),
  ];
  if (antennas.some(({ diameter }) => diameter)) {
    columns.push({
      name: 'DIAMETER',
      type: 'E',
      unit: 'METERS',
      values: antennas.map(({ diameter }) => diameter ?? 0),
    });
  }
  const cards: Card[] = [
    ['EXTVER', 1],
    ['ARRNAM', name],
    ...['X', 'Y', 'Z'].map((axis, index): Card => [`ARRAY${axis}`, real(centre[index])]),
    ['FRAME', 'ITRF'],
    ['XYZHAND', 'RIGHT'],
    ['FREQ', real(bands[0].first)],
    ...timeCards(midnightJd, metadata.timeKeeping),
    ['NUMORB', 0],
    ['NO_IF', bands.length],
    ['NOPCAL', 0],
    ['POLTYPE', metadata.polarizations.some((each) => /[rl]/.test(each)) ? 'APPROX' : 'X-Y LIN'],
    ['FREQID', 1],
    ['HASMNT', hasMounts, 'Whether MNTSTA is known'],
    ['HASFEED', antennas.every(({ feeds }) => feeds), 'Whether the feeds are known'],
  ];
  return { name: 'AIPS AN', rowCount, columns, cards };
}

export function frequencyTable(bands: Band[], channelsPerBand: number): TableData {
  const repeat = bands.length;
  const steps = bands.map(({ step }) => step);
  // AIPS has single precision here, which would move the later channels of some bands.
  const fitsSingle = steps.every(
    (step) => Math.abs(Math.fround(step) - step) * channelsPerBand <= FREQUENCY_TOLERANCE,
  );
  const inHertz = { repeat, unit: 'HZ' };
  return {
    name: 'AIPS FQ',
    rowCount: 1,
    columns: [
      { name: 'FRQSEL', type: 'J', values: [1] },
      {
        name: 'IF FREQ',
        type: 'D',
        ...inHertz,
        values: bands.map(({ first }) => first - bands[0].first),
      },
      { name: 'CH WIDTH', type: fitsSingle ? 'E' : 'D', ...inHertz, values: steps },
      {
        name: 'TOTAL BANDWIDTH',
        type: 'E',
        ...inHertz,
        values: steps.map((step) => Math.abs(step) * channelsPerBand),
      },
      { name: 'SIDEBAND', type: 'J', repeat, values: steps.map(Math.sign) },
    ],
    cards: [
      ['EXTVER', 1],
      ['NO_IF', repeat],
    ],
  };
}

/** @param idOffset what makes the centres' ids start from 1 or more */
export function sourceTable(
  { rows }: VisibilityMetadata,
  centres: SiderealCentre[],
  idOffset: number,
  bandCount: number,
): TableData {
  const rowCount = centres.length;
  const firstRows = centres.map(({ id }) => rows.phaseCentreId.indexOf(id));
  const degrees = (name: string, angles: number[]): ColumnData => ({
    name,
    type: 'D',
    unit: 'DEGREES',
    values: angles.map((angle) => angle / DEGREE),
  });
  return {
    name: 'AIPS SU',
    rowCount,
    columns: [
      { name: 'ID. NO.', type: 'J', values: centres.map(({ id }) => id + idOffset) },
      { name: 'SOURCE', type: 'A', repeat: 16, values: centres.map(({ name }) => name) },
      zeros('QUAL', 'J', rowCount),
      { name: 'CALCODE', type: 'A', repeat: 4, values: centres.map(() => '') },
      ...['I', 'Q', 'U', 'V'].map((stokes) =>
        zeros(`${stokes}FLUX`, 'E', rowCount, bandCount, 'JY'),
      ),
      zeros('FREQOFF', 'D', rowCount, bandCount, 'HZ'),
      zeros('BANDWIDTH', 'D', rowCount, 1, 'HZ'),
      degrees(
        'RAEPO',
        centres.map(({ ra }) => ra),
      ),
      degrees(
        'DECEPO',
        centres.map(({ dec }) => dec),
      ),
      { name: 'EPOCH', type: 'D', unit: 'YEARS', values: centres.map(equinoxOf) },
      degrees(
        'RAAPP',
        firstRows.map((row) => rows.apparentRa[row]),
      ),
      degrees(
        'DECAPP',
        firstRows.map((row) => rows.apparentDec[row]),
      ),
      zeros('LSRVEL', 'D', rowCount, bandCount, 'M/SEC'),
      zeros('RESTFREQ', 'D', rowCount, bandCount, 'HZ'),
      zeros('PMRA', 'D', rowCount, 1, 'DEG/DAY'),
      zeros('PMDEC', 'D', rowCount, 1, 'DEG/DAY'),
    ],
    cards: [
      ['EXTVER', 1],
      ['NO_IF', bandCount],
      ['FREQID', 1],
      ['VELDEF', 'RADIO'],
      ['VELTYP', 'LSR'],
    ],
  };
}
