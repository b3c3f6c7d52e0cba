import {
  catalogueToApparent,
  framePositionAngle,
  horizonToApparent,
} from '../astrometry/apparent-place.ts';
import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import type { SkyPosition } from '../astrometry/frames.ts';
import { observerAt } from '../astrometry/horizon.ts';
import type { Site } from '../astrometry/site.ts';
import { isoFromJd, TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import { InputError } from '../errors.ts';
import { extent } from '../numerics/indices.ts';
import { add, scale, sphericalAngles, unitVector, type Vector3 } from '../numerics/vectors.ts';
import type { EphemerisCentre, PhaseCentre, Rows } from './metadata.ts';

export interface ApparentPlace extends SkyPosition {
  framePositionAngle: number;
}

const EPHEMERIS_STENCIL = 4;

/** A cubic through the nearest entries, in unit vectors so that RA may wrap. */
function ephemerisAt({ name, timeJd, ra, dec }: EphemerisCentre, jd: number): SkyPosition {
  const [first, last] = extent(timeJd);
  if (timeJd.length > 1 && (jd < first - TIME_TOLERANCE_DAYS || jd > last + TIME_TOLERANCE_DAYS)) {
    throw new InputError(
      `The ephemeris of "${name}" runs from ${isoFromJd(first)} to ${isoFromJd(last)}, and there are data at ${isoFromJd(jd)}. Supply one that covers the observation.`,
    );
  }
  const nearest = [...new Set(timeJd)]
    .sort((a, b) => Math.abs(a - jd) - Math.abs(b - jd))
    .slice(0, EPHEMERIS_STENCIL);
  let sum: Vector3 = [0, 0, 0];
  for (const node of nearest) {
    const weight = nearest.reduce(
      (product, other) => (other === node ? product : (product * (jd - other)) / (node - other)),
      1,
    );
    const entry = timeJd.indexOf(node);
    sum = add(sum, scale(unitVector(ra[entry], dec[entry]), weight));
  }
  const { longitude, latitude } = sphericalAngles(sum);
  return { ra: longitude, dec: latitude };
}

export function apparentPlaceOf(
  centre: PhaseCentre,
  jd: number,
  lst: number,
  site: Site,
  table: EarthOrientationTable,
): ApparentPlace {
  if (centre.kind === 'unprojected') return { ra: lst, dec: site.latitude, framePositionAngle: 0 };
  if (centre.kind === 'driftscan') {
    const [north, east, up] = unitVector(centre.azimuth, centre.elevation);
    return { ...horizonToApparent([east, north, up], site.latitude, lst), framePositionAngle: 0 };
  }
  const observer = observerAt(site, jd, table);
  // The distance of a focus or a planet is from the observer, and gives no annual parallax.
  const place =
    centre.kind === 'ephem'
      ? { frame: centre.frame, epoch: centre.epoch, ...ephemerisAt(centre, jd) }
      : {
          ...centre,
          distanceParsec: centre.kind === 'sidereal' ? centre.distanceParsec : undefined,
        };
  const apparent = catalogueToApparent(place, observer);
  return { ...apparent, framePositionAngle: framePositionAngle(apparent, centre, observer) };
}

/** Finds a row's centre by its id. */
export function centreFinder(centres: PhaseCentre[]): (id: number) => PhaseCentre {
  const byId = new Map(centres.map((centre) => [centre.id, centre]));
  return (id) => {
    const centre = byId.get(id);
    if (centre) return centre;
    throw new InputError(`Phase centre ${id} has data but is not in the catalogue.`);
  };
}

/**
 * Fills `apparentRa`, `apparentDec` and `framePositionAngle` in place, from `timeJd`, `lst` and
 * `phaseCentreId`. Each centre is computed once for each time.
 */
export function fillApparentPlaces(
  rows: Rows,
  centres: PhaseCentre[],
  site: Site,
  table: EarthOrientationTable,
): void {
  const centreOf = centreFinder(centres);
  const firstRows = new Map(centres.map(({ id }) => [id, new Map<number, number>()]));
  const { timeJd, lst, phaseCentreId, apparentRa, apparentDec, framePositionAngle: angles } = rows;
  for (let row = 0; row < timeJd.length; row++) {
    const id = phaseCentreId[row];
    const repeats = row > 0 && timeJd[row] === timeJd[row - 1] && id === phaseCentreId[row - 1];
    const twin = repeats ? row - 1 : firstRows.get(id)?.get(timeJd[row]);
    if (twin === undefined || lst[twin] !== lst[row]) {
      const place = apparentPlaceOf(centreOf(id), timeJd[row], lst[row], site, table);
      apparentRa[row] = place.ra;
      apparentDec[row] = place.dec;
      angles[row] = place.framePositionAngle;
      firstRows.get(id)?.set(timeJd[row], row);
    } else {
      apparentRa[row] = apparentRa[twin];
      apparentDec[row] = apparentDec[twin];
      angles[row] = angles[twin];
    }
  }
}
