import type { Station } from '../observation.ts';
import type { PriorDescription } from '../prior-families.ts';

// An instrument as plain data. Phases are in radians.

export const SEGMENTATIONS = ['integration', 'scan', 'track'] as const;
export type Segmentation = (typeof SEGMENTATIONS)[number];

export interface StationPrior {
  /** For how long one value holds. */
  per: Segmentation;
  prior: PriorDescription;
}

/** The station held at `value` (0 by default): one by name, or in each segment that of a rank in SEFD. */
export type Reference = ({ station: string } | { sefdRank: number }) & { value?: number };

/** A quantity with an independent value for each station, band and segment of time. */
export interface StationQuantity extends StationPrior {
  /** Stations that differ from the rest. */
  stations?: Record<string, Partial<StationPrior>>;
  reference?: Reference;
}

/** The quantities of each kind of term. One that is left out keeps its value in the identity. */
export const JONES_QUANTITIES = {
  /** diag(g, g·r), with g = exp(logAmplitude + i·phase) and r = exp(logRatio + i·phaseDifference). */
  gain: ['logAmplitude', 'phase', 'logRatio', 'phaseDifference'],
  /** [[1, d₁], [d₂, 1]] */
  leakage: ['real1', 'imaginary1', 'real2', 'imaginary2'],
  /** Any matrix, by row and column. */
  generic: ['11', '12', '21', '22'].flatMap((entry) => [`real${entry}`, `imaginary${entry}`]),
};

export interface FittedTerm {
  kind: keyof typeof JONES_QUANTITIES;
  /** What its parameters' names begin with: by default, its kind. */
  name?: string;
  quantities: Record<string, StationQuantity>;
}

export type JonesTerm =
  | FittedTerm
  /** diag(exp(−iφ), exp(iφ)) for circular feeds, and a rotation by φ for linear ones. */
  | { kind: 'feedRotation'; inverse?: boolean }
  /** From the sky's circular basis to each station's feeds, which turn unless `rotation` is false. */
  | { kind: 'response'; rotation?: boolean }
  | { kind: 'product' | 'sum'; terms: JonesTerm[] };

export type StationFacts = Partial<Pick<Station, 'sefd' | 'feeds' | 'mount' | 'feedOffset'>>;

export interface Instrument {
  /** A product, written from the correlator on the left to the sky on the right. */
  terms: JonesTerm[];
  /** Facts that the data lack or have wrong. */
  stations?: Record<string, StationFacts>;
}
