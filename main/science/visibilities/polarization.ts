import { InputError } from '../errors.ts';
import type { XOrientation } from '../telescopes/telescope.ts';
import type { VisibilityMetadata } from './metadata.ts';

/** AIPS memo 117's codes. A `p` marks pseudo-Stokes, formed from correlations without a beam. */
const AIPS_CODES = {
  pI: 1,
  pQ: 2,
  pU: 3,
  pV: 4,
  rr: -1,
  ll: -2,
  rl: -3,
  lr: -4,
  xx: -5,
  yy: -6,
  xy: -7,
  yx: -8,
} as const;

export type Polarization = keyof typeof AIPS_CODES;

export const POLARIZATIONS = Object.keys(AIPS_CODES) as Polarization[];

export function aipsCode(polarization: Polarization): number {
  return AIPS_CODES[polarization];
}

export function polarizationFromAipsCode(code: number): Polarization | undefined {
  return POLARIZATIONS.find((polarization) => AIPS_CODES[polarization] === code);
}

/** What a correlation becomes when its baseline is reversed: xy and yx swap, as do rl and lr. */
export function reversedPolarization(polarization: Polarization): Polarization {
  if (polarization.startsWith('p')) return polarization;
  return (polarization[1] + polarization[0]) as Polarization;
}

export function inAipsOrder(polarizations: Polarization[]): Polarization[] {
  return polarizations.toSorted((a, b) => Math.abs(aipsCode(a)) - Math.abs(aipsCode(b)));
}

/** Those along the polarization axis, or those of the windows where each has its own. */
export function polarizationsHeld({
  polarizations,
  windowPolarizations,
}: Pick<VisibilityMetadata, 'polarizations' | 'windowPolarizations'>): Polarization[] {
  return windowPolarizations ? [...new Set(Object.values(windowPolarizations))] : polarizations;
}

const COMPASS_FEEDS = { east: { x: 'e', y: 'n' }, north: { x: 'n', y: 'e' } };

/** With the feeds named by the compass (`ee`, `en`) where their orientation is known. */
export function compassName(polarization: Polarization, xOrientation?: XOrientation): string {
  if (!xOrientation) return polarization;
  return polarization.replace(/[xy]/g, (feed) => COMPASS_FEEDS[xOrientation][feed as 'x' | 'y']);
}

/** Reads `xx`, `RL`, `I`, `pI` or an AIPS code, and `ee` or `ne` if the feeds' orientation is known. */
export function parsePolarization(text: string, xOrientation?: XOrientation): Polarization {
  const name = text.trim().toLowerCase();
  const found = POLARIZATIONS.find((polarization) =>
    [
      polarization,
      polarization.replace('p', ''),
      compassName(polarization, xOrientation),
      String(aipsCode(polarization)),
    ].some((spelling) => spelling.toLowerCase() === name),
  );
  if (found) return found;
  throw new InputError(
    /^[en]{2}$/.test(name)
      ? `"${text}" needs to know which way the x feed points, and the data do not say. Use xx, yy, xy or yx.`
      : `Expected a polarization (xx, yy, xy, yx, ee, nn, en, ne, rr, ll, rl, lr, I, Q, U or V), found "${text}".`,
  );
}

/** casacore's Stokes types, from number 1 on. */
export const CASA_ORDER: Polarization[] = [
  'pI',
  'pQ',
  'pU',
  'pV',
  'rr',
  'rl',
  'lr',
  'll',
  'xx',
  'xy',
  'yx',
  'yy',
];
