import { earthOrientation } from '../../../formats/iers/table.ts';
import { icrsToHorizon, observerAt } from '../../astrometry/horizon.ts';
import { enuToItrfOffset } from '../../astrometry/site.ts';
import { SPEED_OF_LIGHT, TURN } from '../../constants.ts';
import { dot, subtract, unitVector, type Vector3, vectorAt } from '../../numerics/vectors.ts';
import { allocateBlock, datasetFromBlock, shapeOf } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';

/** V = exp(2πi path ν / c) in every polarization, with a count of 1. */
export function fringesOf(metadata: VisibilityMetadata, pathOf: (row: number) => number) {
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.sampleCounts.fill(1);
  for (let row = 0, sample = 0; row < block.rowCount; row++) {
    for (const frequency of metadata.channels.frequency) {
      const phase = (TURN * pathOf(row) * frequency) / SPEED_OF_LIGHT;
      for (const end = sample + block.polarizationCount; sample < end; sample++) {
        block.data.set([Math.cos(phase), Math.sin(phase)], 2 * sample);
      }
    }
  }
  return datasetFromBlock(metadata, block);
}

/** A drift scan of one jansky at an ICRS position. */
export function pointSource(
  metadata: VisibilityMetadata,
  { ra, dec }: { ra: number; dec: number },
) {
  const { rows, telescope } = metadata;
  return fringesOf(metadata, (row) => {
    const observer = observerAt(telescope.site, rows.timeJd[row], earthOrientation());
    const direction = icrsToHorizon(observer, Float64Array.from(unitVector(ra, dec)));
    return dot(vectorAt(rows.uvw, row), vectorAt(direction, 0));
  });
}

/** The same drift scan with its antennas moved to these places, east, north and up. */
export function withLayout(metadata: VisibilityMetadata, places: Vector3[]): VisibilityMetadata {
  const { telescope, rows } = metadata;
  const placeOf = (number: number) =>
    places[telescope.antennas.findIndex((antenna) => antenna.number === number)];
  const antennas = telescope.antennas.map((antenna, index) => ({
    ...antenna,
    position: enuToItrfOffset(telescope.site, places[index]),
  }));
  const uvw = Float64Array.from(
    [...rows.antenna1].flatMap((first, row) =>
      subtract(placeOf(rows.antenna2[row]), placeOf(first)),
    ),
  );
  return { ...metadata, telescope: { ...telescope, antennas }, rows: { ...rows, uvw } };
}
