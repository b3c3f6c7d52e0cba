import type { Telescope } from '../telescopes/telescope.ts';

/** One value for a whole band, or [frequency, value] pairs joined by power laws and level beyond. */
export type Curve = number | [frequency: number, value: number][];

/** A receiver. Noise needs `sefd`, `antennaSefds`, or a temperature and an area. */
export interface Band {
  name: string;
  lowFrequency: number;
  highFrequency: number;
  /** What the correlator usually gives. */
  bandwidth: number;
  channelWidth: number;
  /** Jy, for one antenna and one polarization. */
  sefd?: Curve;
  /** By antenna name, ahead of `sefd`. An antenna with neither lacks this receiver. */
  antennaSefds?: Record<string, Curve>;
  /** Kelvin. The sky's is added to it. */
  receiverTemperature?: Curve;
  /** Square metres, towards the zenith. */
  effectiveArea?: Curve;
}

/** The two axes move at once. */
export interface Slew {
  azimuthDegPerSecond: number;
  elevationDegPerSecond: number;
  /** Added to every change of source. */
  settleSeconds: number;
}

/** What planning needs of a telescope, as plain data. */
export interface Observatory {
  name: string;
  title: string;
  /** Its site is where times and elevations are reported, so it lies on the ground. */
  telescope: Telescope;
  /** Dishes that track, dishes fixed on the zenith, or tiles and stations steered by delays. */
  pointing: 'steerable' | 'drift' | 'phased';
  /** Each antenna has a horizon of its own, at its own place on the Earth. */
  isVlbi: boolean;
  /** A dish's diameter or a tile's side, for antennas that have no diameter. */
  elementSize: number;
  /** The first is the default. */
  bands: Band[];
  integrationSeconds: number;
  /** The correlator's, from quantisation. By default 1. */
  efficiency?: number;
  minElevationDeg: number;
  maxElevationDeg: number;
  /** When absent, a change of source takes no time. */
  slew?: Slew;
  /** An IANA name. */
  timeZone?: string;
  /** Where the figures are published. */
  sources: string[];
}

export const antennaSizes = ({ telescope, elementSize }: Observatory): number[] =>
  telescope.antennas.map(({ diameter }) => diameter ?? elementSize);

export function valueAt(curve: Curve, frequency: number): number {
  if (typeof curve === 'number') return curve;
  const above = curve.findIndex(([knot]) => knot >= frequency);
  if (above <= 0) return curve[above === 0 ? 0 : curve.length - 1][1];
  const [[lowKnot, low], [highKnot, high]] = [curve[above - 1], curve[above]];
  return low * (high / low) ** (Math.log(frequency / lowKnot) / Math.log(highKnot / lowKnot));
}
