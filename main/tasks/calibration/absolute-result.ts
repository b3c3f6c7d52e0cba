import { itrfOffsetToEnu } from '../../science/astrometry/site.ts';
import type { Failure } from '../../science/calibration/absolute/failures.ts';
import type { Lattice } from '../../science/calibration/absolute/lattice.ts';
import type { Weighting } from '../../science/calibration/model/comparison.ts';
import { TURN } from '../../science/constants.ts';
import { meanPosition, subtract } from '../../science/numerics/vectors.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import { positionFinder } from '../../science/visibilities/uvw.ts';
import { formatShare } from '../flagging/output.ts';
import { counted } from '../framework/wording.ts';

export type IntegrationStatus =
  'solved' | 'no model' | 'no data' | 'sun' | 'sun in model' | Failure;

/** A number is null where nothing was solved. */
export interface AbscalIntegration {
  status: IntegrationStatus;
  solvedChannels: number;
  /** The median factor on the gains. */
  amplitude: number | null;
  /** East and north: the slope of τ in the factor exp(2πi ν τ) on the gains. */
  delaySlopeNsPerMetre: (number | null)[];
  /** Per degree of freedom. */
  chiSquared: number | null;
  snr: number | null;
  misfit: number | null;
  phaseJump: number | null;
  iterations: number;
  unconvergedChannels: number;
}

export interface AbscalResult {
  output: string;
  antennaCount: number;
  channelCount: number;
  referenceAntenna: number;
  /** χ² is in units of the noise only with `autos`. */
  weights: Weighting;
  modelFiles: string[];
  flaggedFraction: number;
  times: { timeJd: number; lstHours: number; modelOffsetSeconds: number | null }[];
  polarizations: {
    polarization: string;
    /** The amplitude, the overall phase and the phase slopes. */
    degeneracies: number;
    /** The median over the solved integrations. */
    chiSquared: number | null;
    flaggedAntennas: number[];
    integrations: AbscalIntegration[];
  }[];
}

/** Gives ns a metre east and north, by least squares, from the turn of Φ over `hertz`. */
export function delayGradientFinder(
  telescope: Telescope,
  { coordinates }: Lattice,
  hertz: number,
): (slope: Float64Array) => number[] {
  const positionOf = positionFinder(telescope);
  const places = [...coordinates.keys()].map((number) =>
    itrfOffsetToEnu(telescope.site, positionOf(number)),
  );
  const centre = meanPosition(places);
  const [east, north] = [0, 1].map((axis) => places.map((place) => subtract(place, centre)[axis]));
  const inner = (a: number[], b: ArrayLike<number>): number =>
    a.reduce((sum, value, at) => sum + value * b[at], 0);
  // The ridge gives a row of antennas no slope across itself.
  const ridge = 1e-6 * (inner(east, east) + inner(north, north));
  const [ee, nn, en] = [inner(east, east) + ridge, inner(north, north) + ridge, inner(east, north)];
  return (slope) => {
    const delays = Array.from(
      coordinates.values(),
      (x) => (1e9 * inner(x, slope)) / (TURN * hertz),
    );
    const [e, n] = [inner(east, delays), inner(north, delays)];
    return [nn * e - en * n, ee * n - en * e].map((value) => value / (ee * nn - en * en));
  };
}

export function reportAbscal(result: AbscalResult): string {
  const lines = result.polarizations.map(({ polarization, chiSquared, integrations }) => {
    const statuses = integrations.map(({ status }) => status);
    const tally = [...new Set(statuses)].map(
      (status) => `${status} ${statuses.filter((other) => other === status).length}`,
    );
    const fit =
      chiSquared === null || result.weights !== 'autos'
        ? ''
        : `; χ² ${chiSquared.toPrecision(3)} per degree of freedom`;
    return `${polarization}: ${tally.join(', ')}${fit}.`;
  });
  return [
    `Wrote ${result.output}: ${counted(result.antennaCount, 'antenna')}, ${counted(result.times.length, 'integration')}, ` +
      `against ${counted(result.modelFiles.length, 'model file')}. The reference is antenna ${result.referenceAntenna}, ` +
      `and ${formatShare(result.flaggedFraction)} is flagged.`,
    ...lines,
  ].join('\n');
}
