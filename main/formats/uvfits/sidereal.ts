import { frameToIcrs } from '../../science/astrometry/frames.ts';
import type { Warn } from '../../science/errors.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { SiderealCentre } from '../../science/visibilities/metadata.ts';
import { centresWithData } from '../../science/visibilities/phase-centres.ts';
import { phaseTo, withApparentPlaces, zenithAt } from '../../science/visibilities/phase.ts';
import { viewOf } from '../../science/visibilities/view.ts';
import { earthOrientation } from '../iers/table.ts';
import { EQUATORIAL_FRAMES } from './sources.ts';

export interface SiderealDataset {
  dataset: VisibilityDataset;
  /** Those with data, all in one frame. */
  centres: SiderealCentre[];
}

/** The same directions in the ICRS. Its north differs, so u and v turn about w. */
function inIcrs({ dataset, centres: given }: SiderealDataset): SiderealDataset {
  const { rows: before, telescope } = dataset.metadata;
  const centres = given.map((centre) => ({
    ...centre,
    ...frameToIcrs(centre, centre, before.timeJd[0]),
    frame: 'icrs',
    epoch: 2000,
  }));
  const geometry = {
    telescope,
    rows: { ...before, uvw: before.uvw.slice() },
    phaseCentres: centres,
  };
  const rows = withApparentPlaces(geometry, earthOrientation());
  rows.framePositionAngle.forEach((angle, row) => {
    const turn = angle - before.framePositionAngle[row];
    const [u, v] = before.uvw.subarray(3 * row);
    rows.uvw[3 * row] = u * Math.cos(turn) - v * Math.sin(turn);
    rows.uvw[3 * row + 1] = v * Math.cos(turn) + u * Math.sin(turn);
  });
  return {
    dataset: viewOf(dataset, { ...dataset.metadata, rows, phaseCentres: centres }),
    centres,
  };
}

/** UVFITS holds only data that track fixed points of the sky, in one equatorial frame. */
export function withSiderealCentres(dataset: VisibilityDataset, warn: Warn): SiderealDataset {
  const centres = centresWithData(dataset.metadata);
  if (!centres.every((centre): centre is SiderealCentre => centre.kind === 'sidereal')) {
    const { telescope, rows } = dataset.metadata;
    const zenith = zenithAt(telescope.site, rows.timeJd[0], earthOrientation());
    warn(
      'UVFITS holds only data phased to fixed points of the sky, so these were phased to the zenith of the first time.',
    );
    return withSiderealCentres(phaseTo(dataset, zenith, earthOrientation()), warn);
  }
  const frames = [...new Set(centres.map(({ frame }) => frame.toLowerCase()))];
  if (frames.length === 1 && EQUATORIAL_FRAMES.includes(frames[0])) return { dataset, centres };
  warn(
    `UVFITS holds one equatorial frame, so the phase centres (${frames.join(', ')}) were converted to the ICRS.`,
  );
  return inIcrs({ dataset, centres });
}
