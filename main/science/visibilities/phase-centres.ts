import type { PhaseCentre, VisibilityMetadata } from './metadata.ts';

type WithoutId<Centre> = Centre extends unknown ? Omit<Centre, 'id'> : never;

/** A phase centre that is not in a catalogue yet. */
export type PhaseTarget = WithoutId<PhaseCentre>;

/** A milliarcsecond, and a millisecond of a day. */
const TOLERANCE = 5e-9;

function numbersOf(centre: PhaseTarget): number[] {
  switch (centre.kind) {
    case 'unprojected':
      return [];
    case 'driftscan':
      return [centre.azimuth, centre.elevation];
    case 'ephem':
      return [...centre.timeJd, ...centre.ra, ...centre.dec];
    default:
      return [
        Math.cos(centre.ra),
        Math.sin(centre.ra),
        centre.dec,
        centre.properMotionRaMasPerYear ?? 0,
        centre.properMotionDecMasPerYear ?? 0,
        Math.log(centre.distanceParsec || 1),
      ];
  }
}

function frameOf(centre: PhaseTarget): string {
  if (!('frame' in centre)) return '';
  const frame = centre.frame.toLowerCase();
  return frame.startsWith('fk')
    ? `${frame} ${centre.epoch ?? (frame === 'fk4' ? 1950 : 2000)}`
    : frame;
}

/** Whether data phased to one are phased to the other, whatever their names. */
export function isSameDirection(first: PhaseTarget, second: PhaseTarget): boolean {
  const [ours, theirs] = [first, second].map(numbersOf);
  return (
    first.kind === second.kind &&
    frameOf(first) === frameOf(second) &&
    ours.length === theirs.length &&
    ours.every((value, index) => Math.abs(value - theirs[index]) <= TOLERANCE)
  );
}

/** Finds a centre in a catalogue, or adds it under the preferred id or the lowest free one. */
export function withCentre(
  phaseCentres: PhaseCentre[],
  target: PhaseTarget,
  preferredId = 0,
): { phaseCentres: PhaseCentre[]; id: number } {
  const twin = phaseCentres.find(
    (centre) => centre.name === target.name && isSameDirection(centre, target),
  );
  if (twin) return { phaseCentres, id: twin.id };
  const taken = new Set(phaseCentres.map(({ id }) => id));
  let id = taken.has(preferredId) ? 0 : preferredId;
  while (taken.has(id)) id++;
  return { phaseCentres: [...phaseCentres, { ...target, id }], id };
}

export function centresWithData({
  rows,
  phaseCentres,
}: Pick<VisibilityMetadata, 'rows' | 'phaseCentres'>): PhaseCentre[] {
  return phaseCentres.filter(({ id }) => rows.phaseCentreId.includes(id));
}
