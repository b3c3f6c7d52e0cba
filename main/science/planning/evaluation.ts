import type { Body } from '../astrometry/bodies.ts';
import { coverageWarning } from '../astrometry/earth-orientation.ts';
import { type SiteInDegrees, siteInDegrees } from '../astrometry/site.ts';
import { jdFromUnix } from '../astrometry/time.ts';
import { DEGREE, HOUR_ANGLE } from '../constants.ts';
import { isoOf } from './clock.ts';
import { type Availability, availabilityOf, constraintsOn } from './constraints.ts';
import { type BeamCrossing, beamCrossings } from './drift.ts';
import type { NearbySource, SourceCatalogue } from './known-sources.ts';
import { type Passage, passageOf } from './passage.ts';
import { dataBytesOf, type Performance, synthesisOf } from './performance.ts';
import type { Planner } from './planner.ts';
import { describeBands } from './receiver.ts';
import { type Schedule, scheduleOf } from './scheduler.ts';
import { type Period, periodOf, type Span, spansOf, totalSeconds } from './spans.ts';
import { type DelaySetting, delaySettings } from './tile-delays.ts';

/** Times are ISO 8601 in UTC. */
export interface TargetResult {
  name: string;
  /** ICRS. For a body, at the plan's start. */
  raDeg: number;
  decDeg: number;
  body?: Body;
  course: Passage['course'];
  /** Through the horizon, on either side of `transit`. */
  rise: string | null;
  /** The first from the plan's start. */
  transit: string;
  set: string | null;
  transitLstHours: number;
  transitElevationDeg: number;
  /** Between the plan's start and end. */
  maxElevationDeg: number;
  /** Where every constraint of the plan holds. */
  windows: Period[];
  /** The parts of those within the telescope's own limits, or its beam if it cannot move. */
  observable: Period[];
  observableSeconds: number;
  /** Why it is never observable. */
  obstacle?: string;
  /** Over its scans if it is scheduled, and otherwise over all of `observable`. */
  performance: Performance | null;
  /** The nearest flux standard and compact sources. */
  calibrators: NearbySource[];
  /** For the MWA. */
  delays?: DelaySetting[];
}

export interface PlanResult {
  telescope: string;
  site: SiteInDegrees;
  antennaCount: number;
  /** Without autocorrelations. */
  baselineCount: number;
  start: string;
  end: string;
  timeZone: string;
  band: string | null;
  frequency: number;
  bandwidth: number;
  channelCount: number;
  integrationSeconds: number;
  /** The primary beam's full width at half power. */
  fieldOfViewDeg: number;
  targets: TargetResult[];
  /** If any target has a duration, or the plan has scans. */
  schedule?: Schedule & { dataBytes: number };
  /** For an array that cannot move. */
  beamCrossings?: BeamCrossing[];
  warnings: string[];
}

/** The time that a target's uv coverage and noise are worked out for. */
export function timeOnSource(
  { plan }: Planner,
  source: number,
  observable: Span[],
  schedule?: Schedule,
): Span[] {
  const { name, durationSeconds } = plan.targets[source];
  const scans = schedule?.scans.filter(({ target }) => target === name) ?? [];
  return scans.length > 0 || durationSeconds !== undefined ? spansOf(scans) : observable;
}

/** Only the MWA has delays to set. */
export function delaysFor(
  planner: Planner,
  source: number,
  spans: Span[],
): DelaySetting[] | undefined {
  const isMwa = /^mwa/i.test(planner.observatory.telescope.name);
  return isMwa ? delaySettings(planner, source, spans) : undefined;
}

function targetResult(
  planner: Planner,
  source: number,
  { windows, observable, obstacle }: Availability,
  schedule: Schedule | undefined,
  catalogue: SourceCatalogue,
): TargetResult {
  const { name, place } = planner.plan.targets[source];
  const { raDeg, decDeg } = planner.icrsPlace(source, planner.span.start);
  const { course, rise, transit, set, transitElevation, maxElevation } = passageOf(planner, source);
  const spans = timeOnSource(planner, source, observable, schedule);
  return {
    name,
    raDeg,
    decDeg,
    body: 'body' in place ? place.body : undefined,
    course,
    rise: rise === undefined ? null : isoOf(rise),
    transit: isoOf(transit),
    set: set === undefined ? null : isoOf(set),
    transitLstHours: planner.siderealTime(transit) / HOUR_ANGLE,
    transitElevationDeg: transitElevation / DEGREE,
    maxElevationDeg: maxElevation / DEGREE,
    windows: windows.map(periodOf),
    observable: observable.map(periodOf),
    observableSeconds: totalSeconds(observable),
    obstacle,
    performance: synthesisOf(planner, source, spans)?.performance ?? null,
    calibrators: [
      ...catalogue.nearest(raDeg, decDeg, 'flux', 1),
      ...catalogue.nearest(raDeg, decDeg, 'compact', 5),
    ],
    delays: delaysFor(planner, source, spans),
  };
}

export function warningsOf(planner: Planner): string[] {
  const { observatory, tuning, ephemeris, span, plan } = planner;
  const { bands, minElevationDeg: limit } = observatory;
  const covered = bands.length > 0 ? ` It has ${describeBands(bands)}.` : '';
  const band = bands.find(({ name }) => name === tuning.band);
  const spill =
    band &&
    Math.max(band.lowFrequency - tuning.frequency, tuning.frequency - band.highFrequency) +
      tuning.bandwidth / 2;
  return [
    coverageWarning(ephemeris.table, jdFromUnix(span.start), jdFromUnix(span.end)),
    !tuning.sefds &&
      `The telescope's sensitivity at this frequency is not known, so there is no noise.${covered} Give the plan an sefd.`,
    (spill ?? 0) > 1 && `The bandwidth reaches beyond the receiver's band.${covered}`,
    plan.targets.some((_, source) => constraintsOn(planner, source).minElevationDeg < limit) &&
      `The telescope cannot point below ${limit}°. The windows go lower; the schedule and the noise do not.`,
  ].filter((warning) => typeof warning === 'string');
}

/** @param checkpoint called for each target with the fraction done; it may throw to stop the work */
export function evaluatePlan(
  planner: Planner,
  catalogue: SourceCatalogue,
  checkpoint: (fraction: number) => void = () => undefined,
): PlanResult {
  const { plan, observatory, tuning, timeZone } = planner;
  const { site, antennas } = observatory.telescope;
  const availability = plan.targets.map((_, source) => {
    checkpoint(source / plan.targets.length / 2);
    return availabilityOf(planner, source);
  });
  const isScheduled = plan.scans ?? plan.targets.some(({ durationSeconds }) => durationSeconds);
  const schedule = isScheduled ? scheduleOf(planner, availability) : undefined;
  return {
    telescope: observatory.title,
    site: siteInDegrees(site),
    antennaCount: antennas.length,
    baselineCount: (antennas.length * (antennas.length - 1)) / 2,
    start: plan.start,
    end: plan.end,
    timeZone,
    band: tuning.band ?? null,
    frequency: tuning.frequency,
    bandwidth: tuning.bandwidth,
    channelCount: tuning.channelCount,
    integrationSeconds: tuning.integrationSeconds,
    fieldOfViewDeg: tuning.beamWidth / DEGREE,
    targets: availability.map((own, source) => {
      checkpoint(0.5 + source / plan.targets.length / 2);
      return targetResult(planner, source, own, schedule, catalogue);
    }),
    schedule: schedule && {
      ...schedule,
      dataBytes: dataBytesOf(planner, totalSeconds(spansOf(schedule.scans))),
    },
    beamCrossings: observatory.pointing === 'drift' ? beamCrossings(planner, catalogue) : undefined,
    warnings: warningsOf(planner),
  };
}
