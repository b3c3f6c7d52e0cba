import { elevationGrid } from '../astrometry/elevation-grid.ts';
import { refracted } from '../astrometry/station.ts';
import { DEGREE, HOUR_ANGLE, SECONDS_PER_DAY } from '../constants.ts';
import { isoOf } from './clock.ts';
import { reachableElevations, type Rule, rulesOf, telescopeRule } from './constraints.ts';
import { Planner } from './planner.ts';

const SLOT_SECONDS = 600;
const SLOTS_PER_DAY = SECONDS_PER_DAY / SLOT_SECONDS;
/** Targets whose elevations are held at once. */
const BATCH = 100;

/** A year of days that run from one mean solar noon to the next, so that no night is split. */
export interface YearCalendar {
  /** The date on which each day begins. */
  dates: string[];
  /** Unix seconds at which the first slot begins. */
  start: number;
  slotSeconds: number;
  targets: {
    name: string;
    /** [day][slot]: 1 where the target can be observed in the middle of the slot. */
    usable: Uint8Array;
    /** [day] */
    hours: Float64Array;
  }[];
}

/** Whether a rule holds, for ascending times. It is asked again only once it could have changed. */
function watcher(rule: Rule): (seconds: number) => boolean {
  let [holds, until] = [false, -Infinity];
  return (seconds) => {
    if (seconds <= until) return holds;
    const margin = rule.at(seconds);
    until = seconds + Math.abs(margin) / rule.rate;
    return (holds = margin >= 0);
  };
}

function daysInYearFrom(seconds: number): number {
  const later = new Date(1000 * seconds);
  later.setUTCFullYear(later.getUTCFullYear() + 1);
  return Math.round((later.getTime() / 1000 - seconds) / SECONDS_PER_DAY);
}

/** The usable hours of each day in the year from the plan's start. */
export function yearCalendar({ plan, observatory, ephemeris, span }: Planner): YearCalendar {
  const planner = new Planner(
    { ...plan, excludedAntennas: [] },
    observatory,
    ephemeris.table,
    SECONDS_PER_DAY,
  );
  const { station, stations } = planner;
  const ahead =
    3600 * Math.round(Math.atan2(station.site.itrf[1], station.site.itrf[0]) / HOUR_ANGLE);
  const noon = (Math.floor((span.start + ahead) / SECONDS_PER_DAY) + 0.5) * SECONDS_PER_DAY;
  const start = noon - ahead;
  const dayCount = daysInYearFrom(noon);
  const grid = {
    start: start + SLOT_SECONDS / 2,
    step: SLOT_SECONDS,
    count: dayCount * SLOTS_PER_DAY,
  };
  const targets = plan.targets.map(({ name }, source) => ({
    name,
    usable: new Uint8Array(grid.count),
    hours: new Float64Array(dayCount),
    source,
  }));
  let batch: Float64Array[] = [];
  for (const { usable, hours, source } of targets) {
    if (!stations && source % BATCH === 0) {
      const places = plan.targets.slice(source, source + BATCH).map(({ place }) => place);
      batch = elevationGrid(places, station, grid, ephemeris.table);
    }
    const elevations = batch.at(source % BATCH);
    const [low, high] = reachableElevations(planner, source).map((deg) => deg * DEGREE);
    const rules = [telescopeRule(planner, source), ...rulesOf(planner, source).slice(1)]
      .filter(({ kind }) => !elevations || kind !== 'telescope-limits')
      .map(watcher);
    for (let slot = 0; slot < grid.count; slot++) {
      const elevation = elevations ? refracted(station, elevations[slot]) : low;
      const time = grid.start + slot * SLOT_SECONDS;
      if (elevation < low || elevation > high || !rules.every((holds) => holds(time))) continue;
      usable[slot] = 1;
      hours[Math.floor(slot / SLOTS_PER_DAY)]++;
    }
  }
  return {
    dates: Array.from({ length: dayCount }, (_, day) =>
      isoOf(noon + day * SECONDS_PER_DAY).slice(0, 10),
    ),
    start,
    slotSeconds: SLOT_SECONDS,
    targets: targets.map(({ name, usable, hours }) => ({
      name,
      usable,
      hours: hours.map((slots) => (slots * SLOT_SECONDS) / 3600),
    })),
  };
}
