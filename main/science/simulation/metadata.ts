import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { siderealTimes } from '../astrometry/sidereal-time.ts';
import { fillApparentPlaces } from '../visibilities/apparent-places.ts';
import { allocateRows, type VisibilityMetadata } from '../visibilities/metadata.ts';
import { uvwFromAntennas } from '../visibilities/uvw.ts';
import { baselineVectors } from './baselines.ts';
import type { Observation } from './observation.ts';

/** Describes the visibilities that an observation gives. */
export function metadataOf(
  observation: Observation,
  table: EarthOrientationTable,
): VisibilityMetadata {
  const { telescope, timeJd, integrationTime, baselines, channels, polarizations, rowCells } =
    observation;
  const { centres, fieldName = 'unprojected' } = observation;
  const lsts = siderealTimes(timeJd, telescope.site.longitude, table);
  const vectors = baselines.map(baselineVectors(telescope));
  const rows = allocateRows(rowCells?.length ?? timeJd.length * baselines.length);
  for (let row = 0; row < rows.timeJd.length; row++) {
    const cell = rowCells?.[row] ?? row;
    const time = Math.floor(cell / baselines.length);
    const baseline = cell % baselines.length;
    rows.antenna1[row] = baselines[baseline][0];
    rows.antenna2[row] = baselines[baseline][1];
    rows.timeJd[row] = timeJd[time];
    rows.integrationTime[row] = integrationTime[time];
    rows.lst[row] = rows.apparentRa[row] = lsts[time];
    if (centres) rows.phaseCentreId[row] = centres[time].id;
    for (let axis = 0; axis < 3; axis++) rows.uvw[3 * row + axis] = vectors[baseline][axis];
  }
  rows.apparentDec.fill(telescope.site.latitude);
  const phaseCentres = centres && [...new Set(centres)];
  if (phaseCentres) {
    fillApparentPlaces(rows, phaseCentres, telescope.site, table);
    rows.uvw = uvwFromAntennas({ telescope, rows, phaseCentres });
  }
  return {
    telescope,
    rows,
    channels,
    polarizations,
    phaseCentres: phaseCentres ?? [{ id: 0, kind: 'unprojected', name: fieldName }],
    units: 'Jy',
    polarizationConvention: 'sum',
    history: '',
    keywords: {},
  };
}
