import { InputError } from '../../science/errors.ts';
import type { PhaseCentre, SiderealCentre } from '../../science/visibilities/metadata.ts';
import type { Table } from '../casa-table/table.ts';
import { cellNumbers, cellString, columnNumbers, measureFrame } from '../casa-table/values.ts';
import { fromOptionalSubtable, fromSubtable, type OpenSet, rowsOf } from './subtables.ts';
import { jdFromSeconds } from './times.ts';

const CELESTIAL_FRAMES = new Map([
  ['J2000', { frame: 'fk5', epoch: 2000 }],
  ['ICRS', { frame: 'icrs', epoch: 2000 }],
  ['B1950', { frame: 'fk4', epoch: 1950 }],
  ['B1950_VLA', { frame: 'fk4', epoch: 1979.9 }],
  ['APP', { frame: 'gcrs', epoch: 2000 }],
  ['GALACTIC', { frame: 'galactic', epoch: 2000 }],
]);

/** With azimuth from north through east. */
const HORIZON_FRAME = /^AZEL(NE)?(GEO)?$/;

/** For each field that has data, its values of TIME and their Julian dates. */
export type FieldTimes = Map<number, Map<number, number>>;

function asEphemeris(
  { id, name, origin, frame, epoch }: SiderealCentre,
  timeJd: number[],
  ra: number[],
  dec: number[],
): PhaseCentre {
  return { kind: 'ephem', id, name, origin, frame, epoch, timeJd, ra, dec };
}

/** A direction that is a polynomial in time, Σ cₖ (t − t₀)ᵏ, tabulated where there are data. */
function movingCentre(
  centre: SiderealCentre,
  terms: number[],
  origin: number,
  times: Map<number, number>,
): PhaseCentre {
  const [ra, dec] = [0, 1].map((axis) =>
    [...times.keys()].map((seconds) =>
      terms
        .filter((_, index) => index % 2 === axis)
        .reduceRight((sum, term) => sum * (seconds - origin) + term),
    ),
  );
  return asEphemeris(centre, [...times.values()], ra, dec);
}

/** Undefined for a field that has no data and cannot be expressed. */
function readField(
  { warn }: OpenSet,
  table: Table,
  row: number,
  id: number,
  times: FieldTimes,
): PhaseCentre | undefined {
  const entry = { id, name: cellString(table, 'NAME', row), origin: 'file' };
  const terms = cellNumbers(table, 'PHASE_DIR', row);
  const frameName = measureFrame(table, 'PHASE_DIR', row)?.toUpperCase() ?? 'ICRS';
  const frame = CELESTIAL_FRAMES.get(frameName);
  const isDirection =
    terms.length >= 2 && terms.every(Number.isFinite) && Math.abs(terms[1]) < 1.571;
  const observed = times.get(row);
  if (isDirection && HORIZON_FRAME.test(frameName)) {
    return { ...entry, kind: 'driftscan', azimuth: terms[0], elevation: terms[1] };
  }
  if (!isDirection || !frame) {
    if (!observed) return undefined;
    const cause = isDirection
      ? `expected field ${row} in a frame among ${[...CELESTIAL_FRAMES.keys()].join(', ')} or AZEL, found "${frameName}". Move it to J2000 with CASA's phaseshift.`
      : `expected a direction for field ${row}, found [${terms.join(', ')}].`;
    throw new InputError(cause, table.column('PHASE_DIR').place);
  }
  if (observed && table.has('EPHEMERIS_ID') && cellNumbers(table, 'EPHEMERIS_ID', row)[0] >= 0) {
    warn(
      `field "${entry.name}" follows an attached ephemeris, which was not read. Its data and uvw are right, but its direction is not: do not rephase it.`,
    );
  }
  const centre: SiderealCentre = {
    ...entry,
    kind: 'sidereal',
    ...frame,
    ra: terms[0],
    dec: terms[1],
  };
  if (!observed || terms.slice(2).every((term) => term === 0)) return centre;
  return movingCentre(centre, terms, cellNumbers(table, 'TIME', row)[0], observed);
}

/** pyuvdata writes an ephemeris as rows of SOURCE, and a proper motion in mas a year. */
function withPyuvdataSource(source: Table, centre: PhaseCentre): PhaseCentre {
  const ids = columnNumbers(source, 'SOURCE_ID');
  const rows = rowsOf(source, 'SOURCE_ID').filter((row) => ids[row] === centre.id);
  if (centre.kind !== 'sidereal' || rows.length === 0) return centre;
  const along = (column: string, axis: number): number[] =>
    rows.map((row) => cellNumbers(source, column, row)[axis]);
  const timeJd = along('TIME', 0).map(jdFromSeconds);
  if (new Set(timeJd).size > 1) {
    return asEphemeris(centre, timeJd, along('DIRECTION', 0), along('DIRECTION', 1));
  }
  const [inRa, inDec] = cellNumbers(source, 'PROPER_MOTION', rows[0]);
  return inRa || inDec
    ? { ...centre, properMotionRaMasPerYear: inRa, properMotionDecMasPerYear: inDec }
    : centre;
}

/** A centre's id is its field's SOURCE_ID, or its row where fields share sources, as in a mosaic. */
export function readFields(
  set: OpenSet,
  times: FieldTimes,
): { phaseCentres: PhaseCentre[]; idOfField: number[] } {
  const { main } = set;
  const { centres, idOfField } = fromSubtable(main, 'FIELD', (table) => {
    const rows = rowsOf(table, 'PHASE_DIR');
    const sources = table.has('SOURCE_ID') ? Array.from(columnNumbers(table, 'SOURCE_ID')) : [];
    const ids = new Set(sources.filter((id) => id >= 0)).size === rows.length ? sources : rows;
    return {
      centres: rows.flatMap((row) => readField(set, table, row, ids[row], times) ?? []),
      idOfField: ids,
    };
  });
  const refine = (source: Table): PhaseCentre[] =>
    centres.map((centre) => withPyuvdataSource(source, centre));
  const refined = set.isFromPyuvdata ? fromOptionalSubtable(main, 'SOURCE', refine) : undefined;
  return { phaseCentres: refined ?? centres, idOfField };
}
