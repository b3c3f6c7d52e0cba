import { type CelestialFrame, frameToIcrs } from '../astrometry/frames.ts';
import type { SkyModel } from './sky-model.ts';

const B1950_JD = 2_433_282.423_459_05;
const DAYS_PER_BESSELIAN_YEAR = 365.242_198_781;

/** The frame of a name such as `fk5` and an equinox such as `J2000.0`, if catalogues may use it. */
export function catalogueFrame(name: string, equinox?: string): CelestialFrame | undefined {
  const frame = name.toLowerCase();
  if (frame === 'icrs' || frame === 'galactic') return { frame };
  if (frame !== 'fk4' && frame !== 'fk5') return undefined;
  const usual = frame === 'fk4' ? 'b1950' : 'j2000';
  const text = equinox?.toLowerCase() ?? usual;
  const isYear = text.startsWith(usual[0]) && /^.\d{4}(\.\d*)?$/.test(text);
  return isYear ? { frame, epoch: Number(text.slice(1)) } : undefined;
}

/**
 * Turns a sky whose `ra` and `dec` are in another frame into the ICRS, in place. FK4 positions are
 * taken to have been measured at their equinox.
 */
export function moveToIcrs({ ra, dec }: SkyModel, frame: CelestialFrame): void {
  if (frame.frame === 'icrs') return;
  const jd = B1950_JD + ((frame.epoch ?? 1950) - 1950) * DAYS_PER_BESSELIAN_YEAR;
  for (let source = 0; source < ra.length; source++) {
    const icrs = frameToIcrs({ ra: ra[source], dec: dec[source] }, frame, jd);
    ra[source] = icrs.ra;
    dec[source] = icrs.dec;
  }
}
