import { jdFromUnix } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import {
  inOrder,
  intensityOf,
  type Measurement,
  polarSample,
  type Sample,
  type Station,
  stationIndex,
  type VlbiObservation,
} from '../../science/vlbi/observation.ts';
import { fluxCell, noiseCell, scaledCell, timeAt, uvCell } from '../eht-text/cells.ts';
import { quoted } from '../text/decode.ts';
import { type Column, readTable, type Row, type Table, type TableKind } from '../text/table.ts';

// ThemisPy's tables of visibilities, crosshand visibilities, amplitudes and closure phases.

export const THEMIS_TABLE: TableKind = {
  expected: 'a header with source, year, day, time and base',
  isHeader: (keys) => ['year', 'day', 'base'].every((key) => keys.includes(key)),
};

/** Most of these files name no frequency. Their (u, v) are in wavelengths, so it is only a label. */
const USUAL_FREQUENCY = 230e9;
const MEGA = 1e6;

type Leg = Pick<
  Measurement,
  'u' | 'v' | 'intensity' | 'coherency' | 'feedAngles' | 'isAmplitudeOnly' | 'triangle'
>;

const named = (table: Table, title: string): Column =>
  table.requiredColumn(new RegExp(`^${title.replace('.', '\\.')}$`, 'i'), title);

function complexReader(table: Table, name: string, error: string): (row: Row) => Sample {
  const [real, imaginary] = ['r', 'i'].map((part) =>
    fluxCell(table, named(table, `${name}.${part}`)),
  );
  const noises = ['r', 'i'].map((part) => noiseCell(table, named(table, `${error}.${part}`)));
  return (row) => ({
    real: real(row),
    imaginary: imaginary(row),
    sigma: Math.hypot(...noises.map((noise) => noise(row))) / Math.SQRT2,
  });
}

/** A closure phase is carried by three unit visibilities, which share its noise. */
function triangleReader(table: Table): (row: Row) => Leg[] {
  const cells = ['u1', 'v1', 'u2', 'v2'].map((key) => uvCell(table, key, MEGA));
  const units = { deg: 1, rad: 1 / DEGREE };
  const phase = scaledCell(table, named(table, 'CP'), 'a phase', units);
  const noise = scaledCell(table, named(table, 'err'), 'a noise above zero', units, (x) => x > 0);
  return (row) => {
    const [u1, v1, u2, v2] = cells.map((cell) => cell(row));
    const sigma = (noise(row) * DEGREE) / Math.sqrt(3);
    return [
      [u1, v1, phase(row) * DEGREE],
      [u2, v2, 0],
      [-u1 - u2, -v1 - v2, 0],
    ].map(([u, v, turn]) => ({ u, v, intensity: polarSample(1, turn, sigma), triangle: row.line }));
  };
}

function baselineReader(table: Table): (row: Row) => Omit<Leg, 'u' | 'v'> {
  if (table.column(/^va$/)) {
    const amplitude = fluxCell(table, named(table, 'VA'));
    const noise = noiseCell(table, named(table, 'err'));
    return (row) => ({
      intensity: polarSample(amplitude(row), 0, noise(row)),
      isAmplitudeOnly: true,
    });
  }
  if (!table.column(/^rr\.r$/)) {
    const intensity = complexReader(table, 'V', 'err');
    return (row) => ({ intensity: intensity(row) });
  }
  const readers = ['RR', 'RL', 'LR', 'LL'].map((name) => complexReader(table, name, `${name}err`));
  const [first, second] = ['fr1', 'fr2'].map((title) =>
    scaledCell(table, named(table, title), 'an angle', { rad: 1, deg: DEGREE }),
  );
  return (row) => {
    const coherency = readers.map((read) => read(row));
    return { intensity: intensityOf(coherency), coherency, feedAngles: [first(row), second(row)] };
  };
}

function legsReader(table: Table): (row: Row) => Leg[] {
  if (table.column(/^cp$/)) return triangleReader(table);
  const [u, v] = [uvCell(table, 'u', MEGA), uvCell(table, 'v', MEGA)];
  const samples = baselineReader(table);
  return (row) => [{ u: u(row), v: v(row), ...samples(row) }];
}

/** The codes are run together, as in AAPV, so each must be as long as the others. */
function stationNames(table: Table, row: Row, column: Column, count: number): string[] {
  const text = table.text(row, column);
  const length = text.length / count;
  const names = text.includes('-')
    ? text.split('-')
    : Array.from({ length: count }, (_, at) => text.slice(at * length, (at + 1) * length));
  const isEven = text.includes('-') || Number.isInteger(length);
  if (isEven && names.length === count && new Set(names).size === count) return names;
  const cause = `expected ${count} different station codes of one length, or joined by hyphens, found ${quoted(text)}.`;
  throw table.fault(cause, row.line, column);
}

export function readThemis(file: string): VlbiObservation {
  const table = readTable(file, THEMIS_TABLE);
  const [name, year, day, time, base] = ['source', 'year', 'day', 'time', 'base'].map((title) =>
    named(table, title),
  );
  const band = table.column(/^freq(uency)?$/);
  const gigahertz =
    band && scaledCell(table, band, 'a frequency', { GHz: 1, MHz: 1e-3 }, (x) => x > 0);
  const legsIn = legsReader(table);
  const whole = (row: Row, column: Column, expected: string, low: number, high: number): number =>
    table.number(row, column, expected, (x) => Number.isInteger(x) && x >= low && x <= high);
  const stations: Station[] = [];
  let source: string | undefined;
  const measurements = [...table.rows()].flatMap((row) => {
    source ??= table.text(row, name);
    if (table.text(row, name) !== source) {
      const cause = `expected one source, ${quoted(source)}, found ${quoted(table.text(row, name))}. Split the file.`;
      throw table.fault(cause, row.line, name);
    }
    const fullYear = whole(row, year, 'a year from 1900 to 2099', 1900, 2099);
    const midnight = Date.UTC(fullYear, 0, whole(row, day, 'a day from 1 to 366', 1, 366));
    const timeJd = timeAt(table, row, time, jdFromUnix(midnight / 1000));
    const legs = legsIn(row);
    const indices = stationNames(table, row, base, Math.max(2, legs.length)).map((code) =>
      stationIndex(stations, { name: code, feeds: 'circular' }),
    );
    return legs.map((leg, side): Measurement => ({
      ...leg,
      timeJd,
      integrationTime: 0,
      frequency: gigahertz ? gigahertz(row) * 1e9 : USUAL_FREQUENCY,
      station1: indices[side],
      station2: indices[(side + 1) % indices.length],
    }));
  });
  return { origin: file, source: source ?? '', stations, measurements: inOrder(measurements) };
}
