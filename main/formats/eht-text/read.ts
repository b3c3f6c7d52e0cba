import { siderealTime } from '../../science/astrometry/sidereal-time.ts';
import { DEGREE } from '../../science/constants.ts';
import {
  circularFromStokes,
  inOrder,
  intensityOf,
  isPresent,
  type Measurement,
  MISSING,
  polarSample,
  type Sample,
  stationIndex,
  type VlbiObservation,
} from '../../science/vlbi/observation.ts';
import { earthOrientation } from '../iers/table.ts';
import { readText } from '../text/decode.ts';
import { type Column, type Row, Table, type TableKind } from '../text/table.ts';
import { fluxCell, scaledCell, timeAt, uvCell } from './cells.ts';
import { readHeader } from './header.ts';

// The CSV and text tables of the EHT's data releases, and eht-imaging's text observations.

export const EHT_TABLE: TableKind = {
  expected: 'a header with time, T1, T2, U, V, Iamp, Iphase and Isigma',
  isHeader: (keys) =>
    keys.filter((key) => /^(t1|t2|u|v|(i|rr)(amp|phase|sigma))$/.test(key)).length >= 4,
};

const PHASE_UNITS = { d: 1, deg: 1, rad: 1 / DEGREE };
/** How eht-imaging writes a product that was not measured. */
const ABSENT = /^-?(nan|inf)$/i;

/** The columns `<name>amp`, `<name>phase` and `<name>sigma`, or one `sigma` for every product. */
function sampleReader(table: Table, name: string, isRequired: boolean): (row: Row) => Sample {
  const key = name.toLowerCase();
  if (!isRequired && !table.column(new RegExp(`^${key}amp$`))) return () => MISSING;
  const columns = ['amp', 'phase', 'sigma'].map((part) =>
    table.requiredColumn(new RegExp(`^(${key})?${part}$`), name + part),
  );
  const amplitude = fluxCell(table, columns[0]);
  const phase = scaledCell(table, columns[1], 'a phase', PHASE_UNITS);
  const sigma = fluxCell(table, columns[2]);
  return (row) => {
    if (columns.some((column) => ABSENT.test(table.text(row, column)))) return MISSING;
    if (!isRequired && sigma(row) === 0) return MISSING;
    table.number(row, columns[0], 'an amplitude of zero or more', (value) => value >= 0);
    table.number(row, columns[2], 'a noise above zero', (value) => value > 0);
    return polarSample(amplitude(row), phase(row) * DEGREE, sigma(row));
  };
}

function samplesReader(table: Table): (row: Row) => Pick<Measurement, 'intensity' | 'coherency'> {
  const isCircular = table.column(/^rramp$/) !== undefined;
  const names = isCircular ? ['RR', 'RL', 'LR', 'LL'] : ['I', 'Q', 'U', 'V'];
  const readers = names.map((name, index) => sampleReader(table, name, index === 0));
  const isPolarized = table.column(/^qamp$/) !== undefined;
  return (row) => {
    const samples = readers.map((read) => read(row));
    if (isCircular) return { intensity: intensityOf(samples), coherency: samples };
    const coherency = isPolarized ? circularFromStokes(samples) : undefined;
    return { intensity: samples[0], coherency };
  };
}

/** `ap`, `AP` and `AP.` are one station. */
const foldedCode = (typed: string): string =>
  typed.normalize('NFKC').toUpperCase().replace(/\.$/, '');

export function readEhtText(file: string): VlbiObservation {
  const text = readText(file);
  const table = new Table(file, text, EHT_TABLE);
  const header = readHeader(file, text.split('\n', table.headerLine - 1));
  const { source, direction, stations, frequency, midnightJd } = header;
  const time = table.requiredColumn(/^#?time$/, 'time');
  table.unitFactor(time, { UTC: 1, hr: 1, h: 1 });
  const duration = table.column(/^tint$/);
  const ends = ['T1', 'T2'].map((name) => table.requiredColumn(new RegExp(`^${name}$`, 'i'), name));
  const [u, v] = [uvCell(table, 'u'), uvCell(table, 'v')];
  const samplesIn = samplesReader(table);
  const listed = new Map(stations.map(({ name }) => [foldedCode(name), name]));
  const codeOf = (typed: string): string => listed.get(foldedCode(typed)) ?? foldedCode(typed);
  const stationIn = (row: Row, column: Column): number => {
    const name = codeOf(table.text(row, column));
    if (name === '') throw table.fault('expected a station, found nothing.', row.line, column);
    return stationIndex(stations, { name, feeds: 'circular' });
  };
  const rows = [...table.rows()];
  // In alphabetical order, as in the EHT's UVFITS files, so that both give the same triangles.
  const names = new Set(
    rows.flatMap((row) => ends.map((column) => codeOf(table.text(row, column)))),
  );
  for (const name of [...names].sort()) stationIndex(stations, { name, feeds: 'circular' });
  const measurements = rows
    .map((row): Measurement => ({
      timeJd: timeAt(table, row, time, midnightJd),
      integrationTime: duration ? table.number(row, duration, 'seconds', (value) => value >= 0) : 0,
      frequency,
      station1: stationIn(row, ends[0]),
      station2: stationIn(row, ends[1]),
      u: u(row),
      v: v(row),
      ...samplesIn(row),
    }))
    .filter((one) => one.station1 !== one.station2 && isPresent(one.intensity));
  const sighting = direction && {
    timeJd: midnightJd,
    greenwichHourAngle: siderealTime(midnightJd, 0, earthOrientation()) - direction.ra,
    declination: direction.dec,
  };
  return {
    origin: file,
    source,
    direction,
    sighting,
    stations,
    measurements: inOrder(measurements),
  };
}
