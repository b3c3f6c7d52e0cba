import { apparentToCatalogue } from '../../science/astrometry/apparent-place.ts';
import type { CelestialFrame, SkyPosition } from '../../science/astrometry/frames.ts';
import { observerAt } from '../../science/astrometry/horizon.ts';
import { SECONDS_PER_DAY, SIDEREAL_RATE, TURN } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import { centreFinder } from '../../science/visibilities/apparent-places.ts';
import type { PhaseCentre, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { earthOrientation } from '../iers/table.ts';
import type { MiriadWriter } from './stream-writer.ts';

/** What a reader adds to reach the centre: half of the length as stored, in single precision. */
export function halfIntegrationDays(seconds: number): number {
  return Math.fround(seconds) / SECONDS_PER_DAY / 2;
}

function frameOf(centre: PhaseCentre): Required<CelestialFrame> {
  if (centre.kind === 'unprojected') return { frame: 'unprojected', epoch: 2000 };
  if (centre.kind === 'driftscan') return { frame: 'fk5', epoch: 2000 };
  return { frame: centre.frame, epoch: centre.epoch ?? (centre.frame === 'fk4' ? 1950 : 2000) };
}

/** A reader knows a source only by its name. */
function sourceNames(centres: PhaseCentre[], warn: Warn): Map<number, string> {
  const taken = new Set<string>();
  return new Map(
    centres.map(({ id, name }) => {
      let unique = name.trim();
      while (taken.has(unique)) unique += `_${id}`;
      if (unique !== name.trim())
        warn(`MIRIAD tells sources by name, so a second "${name}" is written as "${unique}".`);
      taken.add(unique);
      return [id, unique];
    }),
  );
}

function warnOfLosses(centre: PhaseCentre, warn: Warn): void {
  if (centre.kind === 'driftscan') {
    warn(
      `MIRIAD cannot phase to an azimuth and elevation, so "${centre.name}" is written as a moving source.`,
    );
  }
  if (
    centre.kind === 'sidereal' &&
    (centre.properMotionRaMasPerYear || centre.properMotionDecMasPerYear)
  ) {
    warn(`MIRIAD has no place for the proper motion of "${centre.name}", so it is left out.`);
  }
}

/** Returns a function that sets a row's time and phase centre. MIRIAD's times are at the start. */
export function integrationWriter(
  writer: MiriadWriter,
  { rows, phaseCentres, telescope }: VisibilityMetadata,
  warn: Warn,
): (row: number) => void {
  const inUse = new Set(rows.phaseCentreId);
  const centres = phaseCentres.filter(({ id }) => inUse.has(id));
  for (const centre of centres) warnOfLosses(centre, warn);
  const names = sourceNames(centres, warn);
  const centreOf = centreFinder(centres);
  const tracks = new Map(centres.map(({ id }) => [id, new Map<number, SkyPosition>()]));

  function positionOf(centre: PhaseCentre, row: number): SkyPosition {
    if (centre.kind === 'sidereal') return centre;
    const apparent = { ra: rows.apparentRa[row], dec: rows.apparentDec[row] };
    if (centre.kind === 'unprojected') return apparent;
    const jd = rows.timeJd[row];
    const track = tracks.get(centre.id);
    const position =
      track?.get(jd) ??
      apparentToCatalogue(
        apparent,
        frameOf(centre),
        observerAt(telescope.site, jd, earthOrientation()),
      );
    track?.set(jd, position);
    return position;
  }

  return (row) => {
    const centre = centreOf(rows.phaseCentreId[row]);
    const { ra, dec } = positionOf(centre, row);
    const { frame, epoch } = frameOf(centre);
    const halfDays = halfIntegrationDays(rows.integrationTime[row]);
    writer.set('time', 'd', rows.timeJd[row] - halfDays);
    writer.set('inttime', 'r', rows.integrationTime[row]);
    writer.set('lst', 'd', wrapAngle(rows.lst[row] - TURN * SIDEREAL_RATE * halfDays));
    writer.set('source', 'a', names.get(centre.id) ?? centre.name);
    writer.set('phsframe', 'a', frame);
    writer.set('epoch', 'r', epoch);
    writer.set('ra', 'd', ra);
    writer.set('dec', 'd', dec);
    writer.set('obsra', 'd', rows.apparentRa[row]);
    writer.set('obsdec', 'd', rows.apparentDec[row]);
    writer.set('obspa', 'd', rows.framePositionAngle[row]);
  };
}
