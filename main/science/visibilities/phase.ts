import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { horizonToIcrs, observerAt } from '../astrometry/horizon.ts';
import { siderealTimes } from '../astrometry/sidereal-time.ts';
import type { Site } from '../astrometry/site.ts';
import { DEGREE } from '../constants.ts';
import { sphericalAngles, transform, transpose, vectorAt } from '../numerics/vectors.ts';
import { fillApparentPlaces } from './apparent-places.ts';
import type { VisibilityDataset } from './dataset.ts';
import { pathsRemoved, turnFringes } from './fringes.ts';
import type { Rows, VisibilityMetadata } from './metadata.ts';
import { type PhaseTarget, withCentre } from './phase-centres.ts';
import { axesFinder, type Geometry, uvwFromAntennas } from './uvw.ts';
import { recorded, viewOf, withColumns } from './view.ts';

export interface PhaseOptions {
  /** Whether the new uvw come from the antennas' positions (the default) or by turning the old. */
  uvwFrom?: 'antennas' | 'uvw';
}

/** New rows, whose apparent places follow from their times, LSTs and centres. */
export function withApparentPlaces(
  { rows, phaseCentres, telescope }: Geometry,
  table: EarthOrientationTable,
): Rows {
  const column = (): Float64Array => new Float64Array(rows.timeJd.length);
  const placed = {
    ...rows,
    apparentRa: column(),
    apparentDec: column(),
    framePositionAngle: column(),
  };
  fillApparentPlaces(placed, phaseCentres, telescope.site, table);
  return placed;
}

/** [row][3]: the uvw of `from`, along the axes of `to`. */
function turnedUvw(from: Geometry, to: Geometry): Float64Array {
  const [oldAxes, newAxes] = [from, to].map(axesFinder);
  const uvw = new Float64Array(from.rows.uvw.length);
  for (let row = 0; 3 * row < uvw.length; row++) {
    const itrf = transform(transpose(oldAxes(row)), vectorAt(from.rows.uvw, row));
    uvw.set(transform(newAxes(row), itrf), 3 * row);
  }
  return uvw;
}

/** The geometry with every row pointed at one centre. */
export function pointedAt(
  geometry: Geometry,
  target: PhaseTarget,
  table: EarthOrientationTable,
  { uvwFrom }: PhaseOptions = {},
): Geometry {
  const { id } = withCentre(geometry.phaseCentres, target);
  const pointed: Geometry = {
    telescope: geometry.telescope,
    phaseCentres: [{ ...target, id }],
    rows: { ...geometry.rows, phaseCentreId: new Int32Array(geometry.rows.timeJd.length).fill(id) },
  };
  pointed.rows = withApparentPlaces(pointed, table);
  pointed.rows.uvw = uvwFrom === 'uvw' ? turnedUvw(geometry, pointed) : uvwFromAntennas(pointed);
  return pointed;
}

/** Gives the data a new geometry, and turns them by the change in w. */
function follow(source: VisibilityDataset, geometry: Geometry): VisibilityDataset {
  const metadata: VisibilityMetadata = { ...source.metadata, ...geometry };
  const before = pathsRemoved(source.metadata);
  return turnFringes(
    source,
    pathsRemoved(metadata).map((w, row) => w - before[row]),
    metadata,
  );
}

function describeTarget(target: PhaseTarget): string {
  const degrees = (angle: number): string => `${(angle / DEGREE).toFixed(7)} deg`;
  if (target.kind === 'unprojected') return 'Unphased to a drift scan';
  const where =
    target.kind === 'ephem'
      ? 'a moving body'
      : target.kind === 'driftscan'
        ? `azimuth ${degrees(target.azimuth)}, elevation ${degrees(target.elevation)}`
        : `${target.frame} ${degrees(target.ra)}, ${degrees(target.dec)}`;
  return `Phased to ${target.name} (${where})`;
}

/** Phases, rephases or, with an unprojected target, unphases every row. */
export function phaseTo(
  source: VisibilityDataset,
  target: PhaseTarget,
  table: EarthOrientationTable,
  options: PhaseOptions = {},
): VisibilityDataset {
  return recorded(
    follow(source, pointedAt(source.metadata, target, table, options)),
    describeTarget(target),
  );
}

export const UNPROJECTED: PhaseTarget = { kind: 'unprojected', name: 'unprojected' };

/** The point of the sky that is overhead at a time. */
export function zenithAt(site: Site, jd: number, table: EarthOrientationTable): PhaseTarget {
  const icrs = horizonToIcrs(observerAt(site, jd, table), Float64Array.of(0, 0, 1));
  const { longitude: ra, latitude: dec } = sphericalAngles(vectorAt(icrs, 0));
  return {
    kind: 'sidereal',
    name: `zenith_at_jd${jd.toFixed(6)}`,
    frame: 'icrs',
    epoch: 2000,
    ra,
    dec,
  };
}

/** From the antennas' positions. Phased data follow the change in w unless they are to be kept. */
export function recomputeUvw(
  source: VisibilityDataset,
  { keepData = false } = {},
): VisibilityDataset {
  const renewed = withColumns(source, { uvw: uvwFromAntennas(source.metadata) });
  return recorded(
    keepData ? renewed : follow(source, renewed.metadata),
    'Recomputed uvw from the antenna positions',
  );
}

/** New rows, whose LSTs and apparent places follow from their times. */
export function withSiderealTimes(geometry: Geometry, table: EarthOrientationTable): Rows {
  const lst = siderealTimes(geometry.rows.timeJd, geometry.telescope.site.longitude, table);
  return withApparentPlaces({ ...geometry, rows: { ...geometry.rows, lst } }, table);
}

/** From the times, and with them the apparent places. The uvw and the data stay. */
export function recomputeLsts(
  source: VisibilityDataset,
  table: EarthOrientationTable,
): VisibilityDataset {
  const rows = withSiderealTimes(source.metadata, table);
  return recorded(
    viewOf(source, { ...source.metadata, rows }),
    'Recomputed LSTs and apparent places from the times',
  );
}
