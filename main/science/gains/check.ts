import { isoFromJd, TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { range } from '../numerics/indices.ts';
import type { Finding, FindingCode } from '../visibilities/check/finding.ts';
import { type CheckContext, rounded } from '../visibilities/check/rule.ts';
import { TELESCOPE_RULES } from '../visibilities/check/telescope-rules.ts';
import { TIME_RULES } from '../visibilities/check/time-rules.ts';
import type { ProgressCallback } from '../visibilities/dataset.ts';
import { listed } from '../visibilities/selection.ts';
import { asVisibilityMetadata } from './as-visibilities.ts';
import type { GainDataset } from './dataset.ts';
import type { GainMetadata, SolutionTimes } from './metadata.ts';
import { piecesOf } from './pieces.ts';

export type GainFinding = Finding<
  | FindingCode
  | 'zero-gains-unflagged'
  | 'antennas-flagged'
  | 'delays-implausible'
  | 'times-overlap'
  | 'time-step-in-seconds'
  | 'reference-unknown'
>;

/** Seconds: 300 km of cable. */
const LONGEST_DELAY = 1e-3;

/** Counts among the unflagged solutions. */
interface Tally {
  notFinite: number;
  zero: number;
  longestDelay: number;
  /** For each antenna, whether it has any. */
  isSolved: Uint8Array;
}

function tallySolutions(gains: GainDataset, progress?: ProgressCallback): Tally {
  const { antennas, solution } = gains.metadata;
  const tally = {
    notFinite: 0,
    zero: 0,
    longestDelay: 0,
    isSolved: new Uint8Array(antennas.length),
  };
  for (const { corner, block } of piecesOf(gains, progress)) {
    const { values, flags } = block;
    const perAntenna = flags.length / block.antennaCount;
    for (let index = 0; index < flags.length; index++) {
      if (flags[index]) continue;
      tally.isSolved[corner[0] + Math.floor(index / perAntenna)] = 1;
      const size =
        solution === 'gain'
          ? Math.abs(values[2 * index]) + Math.abs(values[2 * index + 1])
          : Math.abs(values[index]);
      if (!Number.isFinite(size)) tally.notFinite++;
      else if (solution === 'delay') tally.longestDelay = Math.max(tally.longestDelay, size);
      else if (size === 0) tally.zero++;
    }
  }
  return tally;
}

function* valueFindings({ notFinite, zero, longestDelay }: Tally): Generator<GainFinding> {
  if (notFinite > 0) {
    yield {
      code: 'not-finite-unflagged',
      severity: 'warning',
      message: `Unflagged solutions are NaN or infinite: ${notFinite} of them.`,
      cause: 'The solver failed there, and did not flag its failures.',
    };
  }
  if (zero > 0) {
    yield {
      code: 'zero-gains-unflagged',
      severity: 'warning',
      message: `Unflagged gains are zero: ${zero} of them.`,
      cause: 'Nothing was solved there, as for a dead antenna or an empty channel.',
    };
  }
  if (longestDelay > LONGEST_DELAY) {
    yield {
      code: 'delays-implausible',
      severity: 'error',
      message: `The longest delay is ${longestDelay.toPrecision(3)} s.`,
      cause: 'The delays were probably written in nanoseconds, not seconds.',
    };
  }
}

function* flagFindings({ antennas }: GainMetadata, { isSolved }: Tally): Generator<GainFinding> {
  const flagged = antennas.filter((_, place) => !isSolved[place]);
  if (flagged.length === antennas.length) {
    yield {
      code: 'all-flagged',
      severity: 'warning',
      message: 'Every solution is flagged.',
      cause: 'The calibration failed, or its flags mark good solutions instead of bad ones.',
    };
  } else if (flagged.length > 0) {
    yield {
      code: 'antennas-flagged',
      severity: 'note',
      message: `These antennas are flagged throughout: ${listed(flagged)}.`,
      cause: 'They were dead or left out of the calibration. Calibrating flags their baselines.',
    };
  }
}

function* overlapFindings({ timeJd, rangeJd }: SolutionTimes): Generator<GainFinding> {
  const order = range(0, timeJd.length).sort((a, b) => timeJd[a] - timeJd[b]);
  const overlaps = (earlier: number, later: number): boolean =>
    timeJd[later] - timeJd[earlier] <= TIME_TOLERANCE_DAYS ||
    (rangeJd !== undefined && rangeJd[2 * earlier + 1] - rangeJd[2 * later] > TIME_TOLERANCE_DAYS);
  const clash = order.find((time, place) => place > 0 && overlaps(order[place - 1], time));
  if (clash === undefined) return;
  yield {
    code: 'times-overlap',
    severity: 'warning',
    message: `Two solutions hold at once, near ${isoFromJd(timeJd[clash])}.`,
    cause: 'Overlapping calibrations were joined, or the times were rounded.',
  };
}

function* stepFindings({ timeJd, integrationTime }: SolutionTimes): Generator<GainFinding> {
  const stepDays = timeJd[1] - timeJd[0];
  if (!(Math.abs(stepDays / integrationTime[0] - 1) < 1e-3)) return;
  yield {
    code: 'time-step-in-seconds',
    severity: 'warning',
    message: `Solutions of ${rounded(integrationTime[0])} s are ${rounded(stepDays)} days apart.`,
    cause: 'The step between times was written in seconds instead of days.',
  };
}

function* referenceFindings({
  referenceAntennaName: name,
  times,
  telescope,
  style,
}: GainMetadata): Generator<GainFinding> {
  if (style !== 'sky' || name === undefined || times.referenceAntenna) return;
  if (telescope.antennas.some((antenna) => antenna.name === name)) return;
  yield {
    code: 'reference-unknown',
    severity: 'note',
    message: `The reference antenna "${name}" is not one of the telescope's.`,
    cause: 'Its writer gave a number or a placeholder instead of a name.',
  };
}

/** The rules for visibilities, without their repairs. */
function sharedFindings(metadata: GainMetadata, context: CheckContext): GainFinding[] {
  const { antennas, times } = metadata;
  const byAntenna = asVisibilityMetadata(metadata, { antenna1: antennas, antenna2: antennas });
  // Gains have no apparent places to check, and an unprojected centre needs none.
  const byTime = asVisibilityMetadata(
    { ...metadata, phaseCentres: [{ id: 0, kind: 'unprojected', name: '' }] },
    times,
  );
  return [
    ...TELESCOPE_RULES.flatMap((rule) => rule(byAntenna, context) ?? []),
    ...TIME_RULES.flatMap((rule) => rule(byTime, context) ?? []),
  ].map(({ code, severity, message, cause }) => ({ code, severity, message, cause }));
}

/** The ways in which gains contradict themselves, or the conventions. It reads every solution. */
export function checkGains(gains: GainDataset, context: CheckContext): GainFinding[] {
  const { metadata } = gains;
  const tally = tallySolutions(gains, context.progress);
  return [
    ...sharedFindings(metadata, context),
    ...overlapFindings(metadata.times),
    ...stepFindings(metadata.times),
    ...referenceFindings(metadata),
    ...valueFindings(tally),
    ...flagFindings(metadata, tally),
  ];
}
