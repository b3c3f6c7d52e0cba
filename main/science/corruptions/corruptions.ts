/** A feed, or with no name both feeds, of the antenna with a number. */
export interface FeedChoice {
  antenna: number;
  feed?: string;
}

/** What to do to visibilities. Whatever is absent is not done. */
export interface Corruptions {
  seed: number;
  /** Jy */
  sefd?: number;
  /** K */
  systemTemperature?: number;
  /** m² */
  effectiveArea?: number;
  noiseFromAutos?: boolean;
  /** The rms of each feed's log amplitude. */
  gainSpread?: number;
  /** Each feed's phase offset is uniform within ± this. */
  phaseSpreadDeg?: number;
  delayRmsNs?: number;
  /** The rms of the log amplitude and of the phase, across frequency. */
  bandpassRipple?: number;
  /** The lag, in Hz, at which the ripple's correlation is exp(−½). */
  bandpassScale?: number;
  rotatedFeeds?: FeedChoice[];
  /** The rms of the log amplitude, over time. */
  driftAmplitude?: number;
  driftPhaseDeg?: number;
  driftSeconds?: number;
  /** The rms of |D|. */
  leakage?: number;
  /** The echo's share of the voltage. */
  reflection?: number;
  reflectionDelayNs?: number;
  /** In the data's units. */
  crosstalk?: number;
  narrowbandCount?: number;
  broadbandFraction?: number;
  televisionCount?: number;
  /** In the data's units. */
  interferenceAmplitude?: number;
}

export const CORRUPTION_DEFAULTS = {
  bandpassScale: 20e6,
  driftSeconds: 1800,
  reflectionDelayNs: 200,
  interferenceAmplitude: 1000,
};

/** Each effect draws from streams of its own, so that adding one leaves the others as they were. */
export const STREAMS = {
  noise: 1,
  offsets: 2,
  bandpass: 3,
  drift: 4,
  leakage: 5,
  reflection: 6,
  crosstalk: 7,
  transmitters: 8,
  activity: 9,
};
