import { BODIES, nameOfBody } from '../astrometry/bodies.ts';
import { DEGREE, SECONDS_PER_DAY } from '../constants.ts';
import { telescopeRule } from './constraints.ts';
import type { SourceCatalogue } from './known-sources.ts';
import { Planner } from './planner.ts';
import { type Period, periodOf, spansWhere } from './spans.ts';

/** A source's time within the half-power beam of an array that cannot move. */
export interface BeamCrossing extends Period {
  name: string;
  /** From the zenith. */
  closestDeg: number;
  fluxJy?: number;
  fluxFrequency?: number;
}

/** More than a century of precession in declination. */
const SLACK_DEG = 1;

/** The bright sources and the bodies that cross the beam in the plan's first day, in order. */
export function beamCrossings(
  { plan, observatory, ephemeris, tuning, station, span }: Planner,
  { sources }: SourceCatalogue,
): BeamCrossing[] {
  const reach = tuning.beamWidth / 2 / DEGREE + SLACK_DEG;
  const near = sources.filter(
    ({ decDeg, fluxJy }) => fluxJy && Math.abs(decDeg - station.site.latitude / DEGREE) < reach,
  );
  const targets = [
    ...near.map(({ name, raDeg, decDeg }) => ({ name, place: { raDeg, decDeg }, priority: 1 })),
    ...BODIES.map((body) => ({ name: nameOfBody(body), place: { body }, priority: 1 })),
  ];
  const planner = new Planner(
    { ...plan, targets, excludedAntennas: [] },
    observatory,
    ephemeris.table,
  );
  const day = { start: span.start, end: Math.min(span.end, span.start + SECONDS_PER_DAY) };
  const crossings = targets.flatMap(({ name }, source) =>
    spansWhere(telescopeRule(planner, source), day).map(({ start, end }) => {
      const times = Array.from({ length: 101 }, (_, at) => start + ((end - start) * at) / 100);
      const highest = Math.max(...times.map((time) => planner.elevation(source, time)));
      const { fluxJy, fluxFrequency } = near.at(source) ?? {};
      return {
        name,
        ...periodOf({ start, end }),
        closestDeg: 90 - highest / DEGREE,
        fluxJy,
        fluxFrequency,
      };
    }),
  );
  return crossings.sort((a, b) => a.start.localeCompare(b.start));
}
