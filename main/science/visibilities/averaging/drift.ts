import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import type { Warn } from '../../errors.ts';
import { extent } from '../../numerics/indices.ts';
import { pathsRemoved } from '../fringes.ts';
import type { Rows } from '../metadata.ts';
import { pointedAt, zenithAt } from '../phase.ts';
import { type Geometry, uvwFromAntennas } from '../uvw.ts';

/**
 * What a drift scan follows while it is resampled. `start`: the zenith at the first time, as in
 * pyuvdata. `each`: where each longer integration points. `none`: nothing, so fringes wash out.
 */
export const DRIFT_TRACKING = ['start', 'each', 'none'] as const;
export type DriftTracking = (typeof DRIFT_TRACKING)[number];

export interface DriftOptions {
  driftTracking?: DriftTracking;
  warn?: Warn;
}

/** After this long the first zenith is 15° away, and its fringes are no longer those of the field. */
const LONGEST_TRACK_DAYS = 1 / 24;

/**
 * [row]: the change in w that carries a drift scan's `long` integration to the time of the `short`
 * one in the same row, as if it had been phased. Zero for rows that are phased already.
 */
export function driftPaths(
  geometry: Geometry,
  long: Rows,
  short: Rows,
  table: EarthOrientationTable,
  { driftTracking = 'start', warn }: DriftOptions,
): Float64Array {
  const { telescope, phaseCentres } = geometry;
  const drifting = new Set(
    phaseCentres
      .filter(({ kind }) => kind === 'unprojected' || kind === 'driftscan')
      .map(({ id }) => id),
  );
  const none = new Float64Array(long.timeJd.length);
  if (driftTracking === 'none' || !long.phaseCentreId.some((id) => drifting.has(id))) return none;
  const [first, last] = extent(geometry.rows.timeJd);
  if (driftTracking === 'start' && last - first > LONGEST_TRACK_DAYS) {
    warn?.(
      'This drift scan lasts over an hour, and follows the zenith of its first time throughout. --drift-tracking each follows that of each integration.',
    );
  }
  const zenith = zenithAt(telescope.site, first, table);
  const tracked = (rows: Rows): Float64Array => {
    if (driftTracking === 'start') return pointedAt({ ...geometry, rows }, zenith, table).rows.uvw;
    const { apparentRa, apparentDec, framePositionAngle } = long;
    return uvwFromAntennas({
      telescope,
      phaseCentres: [{ ...zenith, id: 0 }],
      rows: {
        ...rows,
        apparentRa,
        apparentDec,
        framePositionAngle,
        phaseCentreId: new Int32Array(none.length),
      },
    });
  };
  const [longPaths, shortPaths] = [long, short].map((rows) => {
    const uvw = tracked(rows);
    return pathsRemoved({ rows, phaseCentres }).map((removed, row) => uvw[3 * row + 2] - removed);
  });
  return none.map((_, row) =>
    drifting.has(long.phaseCentreId[row]) ? longPaths[row] - shortPaths[row] : 0,
  );
}
