import { SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';

export const HYDROGEN_FREQUENCY = 1_420_405_751.768;

/** ΛCDM with photons and three neutrinos. Densities are today's, over the critical density. */
export interface Cosmology {
  /** km/s/Mpc */
  hubble: number;
  matter: number;
  /** By default, what makes space flat. */
  darkEnergy?: number;
  cmbTemperature: number;
  neutrinoSpecies: number;
  /** Of the one neutrino that has any. */
  neutrinoMassEv: number;
}

const PLANCK = { cmbTemperature: 2.7255, neutrinoSpecies: 3.046, neutrinoMassEv: 0.06 };
const WMAP = { cmbTemperature: 2.725, neutrinoSpecies: 3.04, neutrinoMassEv: 0 };

/** With astropy's values. */
export const COSMOLOGIES = {
  planck15: { hubble: 67.74, matter: 0.3075, ...PLANCK },
  planck18: { hubble: 67.66, matter: 0.30966, ...PLANCK },
  wmap9: { hubble: 69.32, matter: 0.2865, ...WMAP },
} satisfies Record<string, Cosmology>;

/** Ωγ H₀² / T⁴ = 32π G σ Mpc² / 3c³, with H₀ in km/s/Mpc. */
const PHOTON_DENSITY =
  (16 * TURN * 6.6743e-11 * 5.670374419e-8 * 3.085677581491367e19 ** 2) / (3 * SPEED_OF_LIGHT ** 3);
const ELECTRONVOLTS_PER_KELVIN = 8.617333262e-5;
const NEUTRINO_COOLING = (4 / 11) ** (1 / 3);

/** Photons and neutrinos, over (1 + z)⁴. Komatsu et al. (2011), equation 26. */
function radiation(cosmology: Cosmology, redshift: number): number {
  const { hubble, cmbTemperature, neutrinoSpecies, neutrinoMassEv } = cosmology;
  const thermalEv = ELECTRONVOLTS_PER_KELVIN * NEUTRINO_COOLING * cmbTemperature * (1 + redshift);
  const massive = (1 + ((0.3173 * neutrinoMassEv) / thermalEv) ** 1.83) ** (1 / 1.83);
  const neutrinos = ((7 / 8) * NEUTRINO_COOLING ** 4 * neutrinoSpecies * (2 + massive)) / 3;
  return ((PHOTON_DENSITY * cmbTemperature ** 4) / hubble ** 2) * (1 + neutrinos);
}

function curvatureOf(cosmology: Cosmology): number {
  const { matter, darkEnergy } = cosmology;
  return darkEnergy === undefined ? 0 : 1 - matter - darkEnergy - radiation(cosmology, 0);
}

/** H(z) / H₀ */
function expansion(cosmology: Cosmology, redshift: number): number {
  const [size, curvature] = [1 + redshift, curvatureOf(cosmology)];
  const darkEnergy = 1 - cosmology.matter - curvature - radiation(cosmology, 0);
  const clumping = cosmology.matter + radiation(cosmology, redshift) * size;
  return Math.sqrt((clumping * size + curvature) * size ** 2 + darkEnergy);
}

const NODES = gaussLegendre(24);

/** Where the 21 cm line comes from at one frequency. */
export interface Distances {
  redshift: number;
  /** X: comoving Mpc to a radian. */
  across: number;
  /** Y: comoving Mpc to a hertz. */
  along: number;
}

/** @param littleH lengths are then in Mpc/h */
export function distancesAt(cosmology: Cosmology, frequency: number, littleH = false): Distances {
  const redshift = HYDROGEN_FREQUENCY / frequency - 1;
  const hubbleDistance = SPEED_OF_LIGHT / 1e3 / (littleH ? 100 : cosmology.hubble);
  const reach = Math.log1p(redshift);
  const radial = NODES.reduce((sum, { offset, weight }) => {
    const size = Math.exp(reach * (offset + 0.5));
    return sum + (weight * reach * size) / expansion(cosmology, size - 1);
  }, 0);
  const curvature = curvatureOf(cosmology);
  const root = Math.sqrt(Math.abs(curvature));
  const bent = root ? (curvature > 0 ? Math.sinh : Math.sin)(root * radial) / root : radial;
  if (!(bent > 0)) {
    throw new InputError(
      `This cosmology gives no distance to redshift ${redshift.toFixed(2)}. Leave out --omega-lambda for a flat one.`,
    );
  }
  const slope = (1 + redshift) ** 2 / (HYDROGEN_FREQUENCY * expansion(cosmology, redshift));
  return { redshift, across: hubbleDistance * bent, along: hubbleDistance * slope };
}

/** Δ² = k³ P / 2π² */
export const deltaSquared = (k: number, power: number): number =>
  (k ** 3 * power) / (2 * Math.PI ** 2);
