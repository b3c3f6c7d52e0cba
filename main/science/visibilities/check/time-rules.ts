import { coverageWarning } from '../../astrometry/earth-orientation.ts';
import { FRAMES } from '../../astrometry/frames.ts';
import { LST_TOLERANCE, siderealTimes } from '../../astrometry/sidereal-time.ts';
import { ARCSECOND, SECONDS_PER_DAY, TURN } from '../../constants.ts';
import { extent } from '../../numerics/indices.ts';
import { withApparentPlaces, withSiderealTimes } from '../phase.ts';
import { withColumns } from '../view.ts';
import { rounded, type Rule } from './rule.ts';

const signedAngle = (angle: number): number => angle - TURN * Math.round(angle / TURN);
const inSeconds = (angle: number): number => (signedAngle(angle) * SECONDS_PER_DAY) / TURN;

/** The row where a measure is largest in size. NaN is larger than anything. */
function worstRow(count: number, measure: (row: number) => number): number {
  let [worst, largest] = [0, 0];
  for (let row = 0; row < count; row++) {
    const size = Math.abs(measure(row));
    if (Number.isNaN(size)) return row;
    if (size > largest) [worst, largest] = [row, size];
  }
  return worst;
}

const earthOrientationMissing: Rule = ({ rows }, { earthOrientation }) => {
  const message = coverageWarning(earthOrientation, ...extent(rows.timeJd));
  if (!message) return undefined;
  return {
    code: 'earth-orientation-missing',
    severity: 'note',
    message,
    cause: 'The data are from outside the dates of the table.',
  };
};

function causeOfLstOffset(seconds: number, integrationTime: number, longitude: number): string {
  const size = Math.abs(seconds);
  const isNear = (angle: number): boolean =>
    Math.abs(inSeconds((seconds * TURN) / SECONDS_PER_DAY - angle)) < 3;
  if (size > 0.1 && Math.abs(size - integrationTime / 2) < 0.05 * size) {
    return 'That is half an integration: the times or the LSTs are for its start or end, not its centre.';
  }
  if (size < 2.1)
    return 'They were computed without UT1−UTC, or as mean sidereal times, or from predicted Earth orientation.';
  if (isNear(-longitude)) return 'They are sidereal times at Greenwich.';
  if (isNear(-2 * longitude)) return 'They were computed with the longitude measured westwards.';
  return 'They were computed for another site or time scale, or the times were changed afterwards, as LST binning does.';
}

const lstMismatch: Rule = ({ rows, telescope: { site } }, { earthOrientation }) => {
  const expected = siderealTimes(rows.timeJd, site.longitude, earthOrientation);
  const row = worstRow(expected.length, (at) => signedAngle(rows.lst[at] - expected[at]));
  const offset = rows.lst[row] - expected[row];
  if (Math.abs(signedAngle(offset)) <= LST_TOLERANCE) return undefined;
  const seconds = inSeconds(offset);
  return {
    code: 'lst-mismatch',
    severity: 'warning',
    message: `The LSTs disagree with the times and the site by up to ${rounded(seconds)} s.`,
    cause:
      extent(rows.lst)[1] > TURN + 1
        ? 'They are in hours or degrees, not radians.'
        : causeOfLstOffset(seconds, rows.integrationTime[row], site.longitude),
    repair: {
      description: 'Recompute the LSTs from the times.',
      apply: (source) => withColumns(source, withSiderealTimes(source.metadata, earthOrientation)),
    },
  };
};

/** Older models of precession and aberration stay well within this. */
const APPARENT_TOLERANCE = 30 * ARCSECOND;

const apparentPlaceMismatch: Rule = (metadata, { earthOrientation }) => {
  const isKnown = (frame: string): boolean => FRAMES.some((name) => name === frame.toLowerCase());
  const fixed = metadata.phaseCentres.filter(
    (centre) => centre.kind === 'sidereal' && isKnown(centre.frame),
  );
  if (fixed.length < metadata.phaseCentres.length) return undefined;
  const { rows } = metadata;
  const expected = withApparentPlaces(metadata, earthOrientation);
  const distanceAt = (row: number): number => {
    const across =
      signedAngle(rows.apparentRa[row] - expected.apparentRa[row]) *
      Math.cos(expected.apparentDec[row]);
    return Math.sqrt(across ** 2 + (rows.apparentDec[row] - expected.apparentDec[row]) ** 2);
  };
  const distance = distanceAt(worstRow(rows.timeJd.length, distanceAt));
  if (distance <= APPARENT_TOLERANCE) return undefined;
  return {
    code: 'apparent-place-mismatch',
    severity: 'warning',
    message: `The phase centre's apparent place is up to ${rounded(distance / ARCSECOND)}″ from where its catalogue position puts it.`,
    cause:
      'The catalogue position was written as the apparent one, without precession, or its frame or epoch is wrong.',
    repair: {
      description: 'Recompute the apparent places from the catalogue.',
      apply: (source) => withColumns(source, expected),
    },
  };
};

export const TIME_RULES = [earthOrientationMissing, lstMismatch, apparentPlaceMismatch];
