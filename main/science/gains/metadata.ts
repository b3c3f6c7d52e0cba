import type { Telescope } from '../telescopes/telescope.ts';
import type { Channels, Keyword, PhaseCentre } from '../visibilities/metadata.ts';
import type { Polarization } from '../visibilities/polarization.ts';

/** An element of the Jones matrix, named and numbered as the correlation of the same feeds. */
export type JonesTerm = Exclude<Polarization, `p${string}`>;

export const isJonesTerm = (polarization: Polarization): polarization is JonesTerm =>
  !polarization.startsWith('p');

/** `divide`: V₁₂ observed = g₁ g₂* V₁₂ true, so the data are divided by the gains. */
export type GainConvention = 'divide' | 'multiply';

/** One entry for each solution interval. */
export interface SolutionTimes {
  /** UTC, at the centre of the interval. */
  timeJd: Float64Array;
  /** Apparent local sidereal time, at the centre. */
  lst: Float64Array;
  integrationTime: Float64Array;
  /** [time][start, end], where a solution holds over a range and not at an instant. */
  rangeJd?: Float64Array;
  /** [time][start, end]; present with `rangeJd`. */
  lstRange?: Float64Array;
  /** Where the reference antenna changes with time, its number. */
  referenceAntenna?: Int32Array;
  phaseCentreId?: Int32Array;
  scanNumber?: Int32Array;
}

/** What the solutions were made from, and by whom. */
export interface GainProvenance {
  skyCatalogue?: string;
  sourceCount?: number;
  diffuseModel?: string;
  /** The shortest and longest baselines used. */
  baselineRange?: [number, number];
  observer?: string;
  gitOrigin?: string;
  gitHash?: string;
}

/** Everything about a set of antenna gains except their values. It is plain, cloneable data. */
export interface GainMetadata {
  telescope: Telescope;
  /** Complex gains, or delays in seconds. Delays are always wide-band. */
  solution: 'gain' | 'delay';
  /** The numbers of the antennas that have solutions, in any order. */
  antennas: Int32Array;
  channels: Channels;
  /** Each channel is then a whole spectral window, given by its centre and width. */
  wideBand: boolean;
  times: SolutionTimes;
  jones: JonesTerm[];
  /** Where each window holds a Jones term of its own: window id to that term. */
  windowJones?: Record<number, JonesTerm>;
  convention: GainConvention;
  style: 'sky' | 'redundant';
  referenceAntennaName?: string;
  /** The units of visibilities that these gains have calibrated, such as `Jy`. */
  scale?: string;
  /** `sum`: I = xx + yy. `avg`: I = (xx + yy) / 2. */
  polarizationConvention?: 'sum' | 'avg';
  /** Whether blocks carry `quality` and `totalQuality`. */
  hasQuality: boolean;
  hasTotalQuality: boolean;
  phaseCentres?: PhaseCentre[];
  provenance: GainProvenance;
  history: string;
  keywords: Record<string, Keyword>;
}
