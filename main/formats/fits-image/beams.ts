import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import {
  type ImageHeader,
  planeCount,
  planesOf,
  type RestoringBeam,
} from '../../science/imaging/image.ts';
import type { Hdu } from '../fits/file.ts';
import { FitsTable } from '../fits/table.ts';
import { type Card, real } from '../fits/write-cards.ts';
import type { ColumnData, TableData } from '../fits/write-table.ts';

type Axes = Omit<ImageHeader, 'beams'>;

/** AIPS leaves the beam in the history, where the last entry holds. */
const AIPS_BEAM = /BMAJ\s*=\s*(\S+)\s+BMIN\s*=\s*(\S+)\s+BPA\s*=\s*(\S+)/g;

export function beamInHeader({ header }: Hdu): RestoringBeam[] {
  const degrees = header.has('BMAJ')
    ? ['BMAJ', 'BMIN', 'BPA'].map((key) => header.optionalNumber(key) ?? 0)
    : ([...header.history.matchAll(AIPS_BEAM)].at(-1)?.slice(1).map(Number) ?? []);
  const [major, minor, positionAngle] = degrees.map((value) => value * DEGREE);
  return major > 0 && minor > 0 ? [{ major, minor, positionAngle: positionAngle || 0 }] : [];
}

/** From CASA's table of a beam for each plane, or else from the header. */
export function readBeams(hdu: Hdu, axes: Axes): RestoringBeam[] {
  const listed = hdu.file.find('BEAMS');
  if (listed?.kind !== 'table') return beamInHeader(hdu);
  const table = new FitsTable(listed);
  const [major, minor, angle] = ['BMAJ', 'BMIN', 'BPA'].map((name) => table.numbers(name));
  const [channels, polarizations, times] = ['CHAN', 'POL', 'SNAPSHOT'].map((name) =>
    table.has(name) ? table.numbers(name) : new Float64Array(table.rowCount),
  );
  const rows = new Map(
    Array.from(major, (_, row) => [[channels[row], polarizations[row], times[row]].join(), row]),
  );
  const unit = /^deg/i.test(table.header.optionalText('TUNIT1') ?? '') ? DEGREE : ARCSECOND;
  return Array.from(planesOf(axes), ({ channel, polarization, time }) => {
    const row = rows.get([channel, polarization, time].join()) ?? rows.get(`${channel},0,0`);
    if (row === undefined) throw table.fault('CHAN', `expected a beam for channel ${channel}.`);
    return {
      major: major[row] * unit,
      minor: minor[row] * unit,
      positionAngle: angle[row] * DEGREE,
    };
  });
}

export function beamCards(beam?: RestoringBeam): Card[] {
  return [
    ['BMAJ', real(beam && beam.major / DEGREE)],
    ['BMIN', real(beam && beam.minor / DEGREE)],
    ['BPA', real(beam && beam.positionAngle / DEGREE)],
  ];
}

/** CASA's table, with a further column where there are snapshots. */
export function beamTable(axes: Axes, beams: RestoringBeam[]): TableData {
  const planes = [...planesOf(axes)];
  const angles = (name: string, part: keyof RestoringBeam, unit: 'arcsec' | 'deg'): ColumnData => ({
    name,
    unit,
    type: 'E',
    values: beams.map((beam) => beam[part] / (unit === 'deg' ? DEGREE : ARCSECOND)),
  });
  const places = (name: string, part: keyof (typeof planes)[number]): ColumnData => ({
    name,
    type: 'J',
    values: planes.map((plane) => plane[part]),
  });
  return {
    name: 'BEAMS',
    rowCount: planeCount(axes),
    columns: [
      angles('BMAJ', 'major', 'arcsec'),
      angles('BMIN', 'minor', 'arcsec'),
      angles('BPA', 'positionAngle', 'deg'),
      places('CHAN', 'channel'),
      places('POL', 'polarization'),
      ...(axes.timesJd.length > 1 ? [places('SNAPSHOT', 'time')] : []),
    ],
    cards: [
      ['NCHAN', axes.frequencies.length],
      ['NPOL', axes.polarizations.length],
    ],
  };
}
