import { flagging } from '../../../native/flagging.ts';
import type { SkyPlace } from '../astrometry/bodies.ts';
import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { Ephemeris } from '../astrometry/ephemeris.ts';
import { horizonToIcrs, observerAt } from '../astrometry/horizon.ts';
import { siteFromItrf } from '../astrometry/site.ts';
import {
  directionFrom,
  elevationOf,
  refracted,
  type Station,
  stationAt,
} from '../astrometry/station.ts';
import { jdFromUnix } from '../astrometry/time.ts';
import { DEGREE } from '../constants.ts';
import { InputError } from '../errors.ts';
import { add, sphericalAngles, type Vector3, vectorAt } from '../numerics/vectors.ts';
import type { Antenna } from '../telescopes/telescope.ts';
import { secondsOf } from './clock.ts';
import type { Observatory } from './observatory.ts';
import type { Plan } from './plan.ts';
import { type Tuning, tuningOf } from './receiver.ts';
import { Shadowing } from './shadowing.ts';
import type { Span } from './spans.ts';

function withoutAntennas(observatory: Observatory, excluded: string[]): Observatory {
  const { telescope } = observatory;
  const dropped = excluded.map((label) => {
    const antenna =
      telescope.antennas.find(({ name }) => name.toLowerCase() === label.toLowerCase()) ??
      telescope.antennas.find(({ number }) => String(number) === label);
    if (antenna) return antenna;
    const examples = telescope.antennas.slice(0, 3).map(({ name }) => name);
    throw new InputError(
      `Expected an antenna's name or number to exclude, such as ${examples.join(', ')}, found "${label}".`,
    );
  });
  const antennas = telescope.antennas.filter((antenna) => !dropped.includes(antenna));
  if (antennas.length === 0) throw new InputError('Every antenna is excluded. Keep at least one.');
  return { ...observatory, telescope: { ...telescope, antennas } };
}

/** A station that lacks the receiver takes no part. */
function withReceivers(observatory: Observatory, plan: Plan): Observatory {
  const { sefds } = tuningOf(plan, observatory);
  const hasReceiver = (_: Antenna, at: number): boolean => !sefds || Number.isFinite(sefds[at]);
  const antennas = observatory.telescope.antennas.filter(hasReceiver);
  return { ...observatory, telescope: { ...observatory.telescope, antennas } };
}

/**
 * A plan joined to its telescope and its sky, which every question about the plan starts from.
 * Sources are counted as the plan's targets, and then `moon`, `pole` and `sun`.
 */
export class Planner {
  readonly plan: Plan;
  /** With only the antennas that take part. */
  readonly observatory: Observatory;
  readonly tuning: Tuning;
  readonly span: Span;
  readonly timeZone: string;
  readonly ephemeris: Ephemeris;
  readonly station: Station;
  /** For VLBI, one for each antenna. */
  readonly stations?: Station[];
  readonly sun: number;
  readonly moon: number;
  /** The north pole of the ICRS. */
  readonly pole: number;
  #shadowing?: Shadowing;

  /** @param nodeSeconds the spacing of the {@link Ephemeris} */
  constructor(plan: Plan, whole: Observatory, table: EarthOrientationTable, nodeSeconds?: number) {
    this.plan = plan;
    this.observatory = withReceivers(withoutAntennas(whole, plan.excludedAntennas), plan);
    this.tuning = tuningOf(plan, this.observatory);
    this.span = { start: secondsOf(plan.start), end: secondsOf(plan.end) };
    this.timeZone = plan.timeZone ?? whole.timeZone ?? 'UTC';
    const places: SkyPlace[] = plan.targets.map(({ place }) => place);
    this.moon = places.push({ body: 'moon' }) - 1;
    this.pole = places.push({ raDeg: 0, decDeg: 90 }) - 1;
    this.ephemeris = new Ephemeris(places, table, nodeSeconds);
    this.sun = this.ephemeris.sun;
    const { site, antennas } = this.observatory.telescope;
    this.station = stationAt(site, plan.refraction);
    if (!whole.isVlbi) return;
    this.stations = antennas.map(({ position }) =>
      stationAt(siteFromItrf(add(site.itrf, position)), plan.refraction),
    );
  }

  get shadowing(): Shadowing {
    return (this.#shadowing ??= new Shadowing(this.observatory));
  }

  sourceNamed(name: string): number {
    const source = this.plan.targets.findIndex((target) => target.name === name);
    if (source < 0) throw new InputError(`Expected the name of a target, found "${name}".`);
    return source;
  }

  /** East, north and up, without refraction. */
  direction(source: number, seconds: number, station = this.station): Vector3 {
    return directionFrom(station, this.ephemeris.position(source, seconds));
  }

  elevation(source: number, seconds: number, station = this.station): number {
    return refracted(station, elevationOf(this.direction(source, seconds, station)));
  }

  /** The ICRS place of a target, which for a body is where a star behind it would be. */
  icrsPlace(source: number, seconds: number): { raDeg: number; decDeg: number } {
    const { place } = this.plan.targets[source];
    if (!('body' in place)) return place;
    const observer = observerAt(this.station.site, jdFromUnix(seconds), this.ephemeris.table);
    // Undoing the bending of starlight fails at the Sun's centre.
    const icrs =
      place.body === 'sun'
        ? flagging().sunDirection(observer)
        : horizonToIcrs(observer, Float64Array.from(this.direction(source, seconds)));
    const { longitude, latitude } = sphericalAngles(vectorAt(icrs, 0));
    return { raDeg: longitude / DEGREE, decDeg: latitude / DEGREE };
  }

  siderealTime(seconds: number): number {
    return this.ephemeris.siderealTime(seconds, this.station.site.longitude);
  }
}
