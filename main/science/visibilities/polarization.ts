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
