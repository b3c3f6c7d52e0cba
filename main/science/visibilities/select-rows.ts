// Each function gives tests of a row, all of which it must pass.

import { LST_TOLERANCE } from '../astrometry/sidereal-time.ts';
import { TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { HOUR_ANGLE } from '../constants.ts';
import { InputError, type Warn } from '../errors.ts';
import { extent } from '../numerics/indices.ts';
import { xOrientationOf } from '../telescopes/telescope.ts';
import { parseAntennaString } from './antenna-string.ts';
import { antennasWithData, type Baseline, baselineAxis, baselineKey, timeAxis } from './axes.ts';
import type { VisibilityMetadata } from './metadata.ts';
import { centresWithData } from './phase-centres.ts';
import {
  parsePolarization,
  type Polarization,
  polarizationsHeld,
  reversedPolarization,
} from './polarization.ts';
import {
  indicesOfSpans,
  isInLstRange,
  listed,
  requirePresent,
  type Selection,
} from './selection.ts';

export type IndexTest = (index: number) => boolean;

export function* antennaTests(
  { rows, telescope }: VisibilityMetadata,
  { antennas, antennaNames, excludeAntennas }: Selection,
): Generator<IndexTest> {
  if (antennas ?? antennaNames) {
    const names = telescope.antennas.map(({ name }) => name);
    requirePresent(antennaNames ?? [], names, 'antenna named');
    const named = telescope.antennas.filter(({ name }) => antennaNames?.includes(name));
    const kept = new Set([...(antennas ?? []), ...named.map(({ number }) => number)]);
    requirePresent([...kept], antennasWithData(rows), 'antenna');
    yield (row) => kept.has(rows.antenna1[row]) && kept.has(rows.antenna2[row]);
  }
  if (excludeAntennas) {
    requirePresent(
      excludeAntennas,
      telescope.antennas.map(({ number }) => number),
      'antenna',
    );
    const dropped = new Set(excludeAntennas);
    yield (row) => !dropped.has(rows.antenna1[row]) && !dropped.has(rows.antenna2[row]);
  }
}

/** Baselines may name polarizations too: each list of those must hold as well. */
export function baselineTests(
  metadata: VisibilityMetadata,
  { baselines, antennaString }: Selection,
  warn?: Warn,
): { tests: IndexTest[]; polarizations: Polarization[][] } {
  const found: ReturnType<typeof baselineTests> = { tests: [], polarizations: [] };
  if (!baselines && antennaString === undefined) return found;
  const { values, ofRow } = baselineAxis(metadata.rows);
  const keep = (kept: Baseline[], polarizations: Polarization[] = []): void => {
    const keys = new Set(kept.map((baseline) => baselineKey(...baseline)));
    const isKept = values.map((baseline) => keys.has(baselineKey(...baseline)));
    found.tests.push((row) => isKept[ofRow[row]]);
    if (polarizations.length > 0) found.polarizations.push(polarizations);
  };
  const held = polarizationsHeld(metadata);
  if (baselines) {
    const present = new Set(values.map((baseline) => baselineKey(...baseline)));
    const stored = baselines.map(([first, second, text]) => {
      const name =
        text === undefined
          ? undefined
          : parsePolarization(text, xOrientationOf(metadata.telescope));
      if (present.has(baselineKey(first, second)))
        return { pair: [first, second] as Baseline, name };
      if (present.has(baselineKey(second, first)))
        return { pair: [second, first] as Baseline, name: name && reversedPolarization(name) };
      throw new InputError(
        `The data have no baseline ${first}_${second}, in either order. They have ${listed(values.map((pair) => pair.join('_')))}.`,
      );
    });
    const names = stored.flatMap(({ name }) => name ?? held);
    requirePresent(names, held, 'polarization');
    keep(
      stored.map(({ pair }) => pair),
      names,
    );
  }
  if (antennaString !== undefined) {
    const parsed = parseAntennaString(antennaString, values, held, warn);
    keep(parsed.baselines, parsed.polarizations);
  }
  return found;
}

function nearTest(
  column: Float64Array,
  wanted: number[],
  isNear: (difference: number) => boolean,
  describe: (value: number) => string,
): IndexTest {
  const distinct = [...new Set(column)];
  const kept = new Set(
    wanted.flatMap((target) => {
      const near = distinct.filter((value) => isNear(value - target));
      if (near.length > 0) return near;
      const nearest = distinct.reduce((a, b) =>
        Math.abs(b - target) < Math.abs(a - target) ? b : a,
      );
      throw new InputError(
        `The data have no integration centred on ${describe(target)}. The nearest is at ${describe(nearest)}.`,
      );
    }),
  );
  return (row) => kept.has(column[row]);
}

const describeLst = (lst: number): string => `LST ${(lst / HOUR_ANGLE).toFixed(7)} h`;

export function* timeTests(
  { rows }: VisibilityMetadata,
  { timeIndices, timesJd, timeRangeJd, lsts, lstRange }: Selection,
  warn?: Warn,
): Generator<IndexTest> {
  if (timeIndices) {
    const { values, ofRow } = timeAxis(rows);
    const kept = new Set(indicesOfSpans(timeIndices, values.length, 'time', warn));
    yield (row) => kept.has(ofRow[row]);
  }
  if (timesJd) {
    yield nearTest(
      rows.timeJd,
      timesJd,
      (days) => Math.abs(days) <= TIME_TOLERANCE_DAYS,
      (jd) => `JD ${jd}`,
    );
  }
  if (timeRangeJd) {
    const isInside = (jd: number): boolean =>
      jd >= timeRangeJd[0] - TIME_TOLERANCE_DAYS && jd <= timeRangeJd[1] + TIME_TOLERANCE_DAYS;
    if (!rows.timeJd.some(isInside)) {
      throw new InputError(
        `The data have no time from JD ${timeRangeJd.join(' to ')}. They run from ${extent(rows.timeJd).join(' to ')}.`,
      );
    }
    yield (row) => isInside(rows.timeJd[row]);
  }
  if (lsts) {
    yield nearTest(
      rows.lst,
      lsts,
      (angle) => isInLstRange(angle, [-LST_TOLERANCE, LST_TOLERANCE]),
      describeLst,
    );
  }
  if (lstRange) {
    if (!rows.lst.some((lst) => isInLstRange(lst, lstRange))) {
      const ends = extent(rows.timeJd).map((jd) => describeLst(rows.lst[rows.timeJd.indexOf(jd)]));
      throw new InputError(
        `The data have nothing from ${lstRange.map(describeLst).join(' to ')}. They run from ${ends.join(' to ')}.`,
      );
    }
    yield (row) => isInLstRange(rows.lst[row], lstRange);
  }
}

export function* phaseCentreTests(
  metadata: VisibilityMetadata,
  { phaseCentres }: Selection,
): Generator<IndexTest> {
  if (!phaseCentres) return;
  const present = centresWithData(metadata);
  const kept = new Set(
    phaseCentres.flatMap((wanted) => {
      const named = present.filter(({ name }) => name === wanted);
      const found =
        named.length > 0 ? named : present.filter(({ id }) => String(id) === String(wanted));
      if (found.length > 0) return found.map(({ id }) => id);
      throw new InputError(
        `The data have no phase centre "${wanted}". They have ${listed(present.map(({ id, name }) => `${id} (${name})`))}.`,
      );
    }),
  );
  yield (row) => kept.has(metadata.rows.phaseCentreId[row]);
}
