import { azimuthOf, elevationOf } from '../astrometry/station.ts';
import { DEGREE, TURN } from '../constants.ts';
import { isoOf, secondsOf } from './clock.ts';
import { narrowed, rulesOf, telescopeRule } from './constraints.ts';
import type { Plan, Scan } from './plan.ts';
import type { Planner } from './planner.ts';
import { periodOf, type Span } from './spans.ts';

/** A scan in Unix seconds, of the plan's target at some place in its list. */
export interface TimedScan extends Span {
  source: number;
}

export const timedScans = (planner: Planner, scans: Scan[]): TimedScan[] =>
  scans.map(({ target, start, end }) => ({
    source: planner.sourceNamed(target),
    start: secondsOf(start),
    end: secondsOf(end),
  }));

export const scanOf = ({ targets }: Plan, scan: TimedScan): Scan => ({
  target: targets[scan.source].name,
  ...periodOf(scan),
});

export const isCalibrator = (plan: Plan, name: string): boolean =>
  plan.calibrator === name || plan.targets.some(({ calibrator }) => calibrator === name);

/** A source that calibrates others has no calibrator itself. */
export function calibratorOf(planner: Planner, source: number): number | undefined {
  const { plan } = planner;
  const { name, calibrator = plan.calibrator } = plan.targets[source];
  return calibrator && !isCalibrator(plan, name) ? planner.sourceNamed(calibrator) : undefined;
}

/** From the end of one scan to the start of another, by the slowest station, the shorter way round. */
export function slewSeconds(
  planner: Planner,
  from: Omit<TimedScan, 'start'>,
  to: Omit<TimedScan, 'end'>,
): number {
  const { slew } = planner.observatory;
  if (!slew || from.source === to.source) return 0;
  const times = (planner.stations ?? [planner.station]).map((station) => {
    const first = planner.direction(from.source, from.end, station);
    const second = planner.direction(to.source, to.start, station);
    const turn = Math.abs(azimuthOf(first) - azimuthOf(second));
    return Math.max(
      Math.min(turn, TURN - turn) / DEGREE / slew.azimuthDegPerSecond,
      Math.abs(elevationOf(first) - elevationOf(second)) / DEGREE / slew.elevationDegPerSecond,
    );
  });
  return slew.settleSeconds + Math.max(...times);
}

export interface Violation {
  /** The scan's place in the list that was checked. */
  scan: number;
  kind: 'outside-plan' | 'constraint' | 'overlap' | 'slew' | 'calibrator';
  message: string;
}

type Fault = Omit<Violation, 'scan'>;

function constraintFaults(planner: Planner, scan: TimedScan): Fault[] {
  if (scan.start < planner.span.start || scan.end > planner.span.end) {
    return [{ kind: 'outside-plan', message: 'It is not wholly between the start and the end.' }];
  }
  const rules = [...rulesOf(planner, scan.source), telescopeRule(planner, scan.source)];
  const broken = rules.flatMap((rule) => {
    const held = narrowed([scan], rule).at(0);
    if (held?.start === scan.start && held.end === scan.end) return [];
    return [{ rule, when: isoOf(held?.start === scan.start ? held.end : scan.start) }];
  });
  // The telescope's limits take in the plan's elevations, so one fault would be told twice.
  return broken
    .filter(({ rule }) => rule.kind !== 'telescope-limits' || broken[0].rule !== rules[0])
    .map(({ rule, when }) => ({
      kind: 'constraint',
      message: `At ${when} it is not ${rule.wording}.`,
    }));
}

function slewFaults(planner: Planner, previous: TimedScan, scan: TimedScan): Fault[] {
  const { name } = planner.plan.targets[previous.source];
  const gap = scan.start - previous.end;
  if (gap < 0) return [{ kind: 'overlap', message: `It starts before the scan of ${name} ends.` }];
  const needed = slewSeconds(planner, previous, scan);
  if (gap >= needed) return [];
  const message = `The slew from ${name} takes ${Math.ceil(needed)} s, and it has ${gap} s.`;
  return [{ kind: 'slew', message }];
}

function calibratorFaults(planner: Planner, ordered: TimedScan[], place: number): Fault[] {
  const calibrator = calibratorOf(planner, ordered[place].source);
  if (calibrator === undefined) return [];
  const { calibratorEverySeconds: most, targets } = planner.plan;
  const { name } = targets[calibrator];
  const before = ordered.findLast(({ source }, at) => at < place && source === calibrator);
  const after = ordered.find(({ source }, at) => at > place && source === calibrator);
  if (before && after && after.start - before.end <= most) return [];
  const message =
    before && after
      ? `The scans of ${name} around it are ${after.start - before.end} s apart, more than ${most} s.`
      : `No scan of ${name} comes ${before ? 'after' : 'before'} it.`;
  return [{ kind: 'calibrator', message }];
}

/** Everything that is wrong with a timeline, whose scans may be in any order. */
export function checkTimeline(planner: Planner, scans: Scan[]): Violation[] {
  const ordered = timedScans(planner, scans)
    .map((scan, index) => ({ ...scan, index }))
    .sort((a, b) => a.start - b.start);
  let latest: TimedScan | undefined;
  return ordered.flatMap((scan, place) => {
    const faults = [
      ...constraintFaults(planner, scan),
      ...(latest ? slewFaults(planner, latest, scan) : []),
      ...calibratorFaults(planner, ordered, place),
    ];
    if (!latest || scan.end > latest.end) latest = scan;
    return faults.map((fault) => ({ scan: scan.index, ...fault }));
  });
}
