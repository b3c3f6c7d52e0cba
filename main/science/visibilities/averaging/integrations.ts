import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import { InputError } from '../../errors.ts';
import { describeRow } from '../axes.ts';
import type { Rows, VisibilityMetadata } from '../metadata.ts';
import { withSiderealTimes } from '../phase.ts';
import { uvwFromAntennas } from '../uvw.ts';

export const SECONDS_TOLERANCE = 1e-3;

export function requirePositiveIntegrations(rows: Rows): void {
  const row = rows.integrationTime.findIndex((seconds) => !(seconds > 0));
  if (row < 0) return;
  throw new InputError(
    `Expected a positive integration time for ${describeRow(rows, row)}, found ${rows.integrationTime[row]}. "fringeworks check" can repair it.`,
  );
}

/** Rows at new times, with the LSTs, apparent places and uvw of those times. */
export function atNewTimes(
  metadata: VisibilityMetadata,
  rows: Rows,
  table: EarthOrientationTable,
): VisibilityMetadata {
  const moved = { ...metadata, rows: withSiderealTimes({ ...metadata, rows }, table) };
  moved.rows.uvw = uvwFromAntennas(moved);
  return moved;
}
