import { astrometry } from '../../../native/astrometry.ts';
import { InputError } from '../errors.ts';

export const FRAMES = ['icrs', 'fk5', 'fk4', 'galactic', 'gcrs'] as const;

export interface CelestialFrame {
  /** One of {@link FRAMES}, in any case. */
  frame: string;
  /** The equinox: Julian years, or Besselian for FK4. By default J2000 and B1950. */
  epoch?: number;
}

/** In the galactic frame, longitude and latitude. */
export interface SkyPosition {
  ra: number;
  dec: number;
}

function resolveFrame({ frame, epoch }: CelestialFrame): [frame: string, equinox: number] {
  const known = FRAMES.find((name) => name === frame.trim().toLowerCase());
  if (!known) {
    throw new InputError(`Expected a frame among ${FRAMES.join(', ')}, found "${frame}".`);
  }
  return [known, epoch ?? (known === 'fk4' ? 1950 : 2000)];
}

/** @param jd when the position was seen, which matters to FK4 and the GCRS */
export function frameToIcrs(position: SkyPosition, frame: CelestialFrame, jd: number): SkyPosition {
  const [ra, dec] = astrometry().frameToIcrs(...resolveFrame(frame), jd, position.ra, position.dec);
  return { ra, dec };
}

export function icrsToFrame(position: SkyPosition, frame: CelestialFrame, jd: number): SkyPosition {
  const [ra, dec] = astrometry().icrsToFrame(...resolveFrame(frame), jd, position.ra, position.dec);
  return { ra, dec };
}

/** The direction of `to` as seen at `from`, from north through east. */
export function positionAngle(from: SkyPosition, to: SkyPosition): number {
  const across = to.ra - from.ra;
  return Math.atan2(
    Math.sin(across) * Math.cos(to.dec),
    Math.sin(to.dec) * Math.cos(from.dec) -
      Math.cos(to.dec) * Math.sin(from.dec) * Math.cos(across),
  );
}
