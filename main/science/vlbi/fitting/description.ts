import type { Kind } from '../../models/model.ts';
import type { Instrument } from '../instrument/description.ts';
import type { ProductKind } from '../likelihoods/product.ts';
import type { Preparation } from '../preparation.ts';
import type { PriorDescription } from '../prior-families.ts';
import type { UnitName } from './units.ts';

// What a model file says, as plain JSON.

/** A number, a number with its unit (`42 uas`), a parameter's name, or an element of one (`beta[0]`). */
export type Quantity = number | string;

export interface SkyPart {
  /** One of the parts of a source model, or `file` for an image or CLEAN components at `path`. */
  kind: Kind | 'file';
  /** Its parameters and settings. A list may also be the name of a parameter with many numbers. */
  fields?: Record<string, Quantity | Quantity[]>;
  /** What a combination or a modifier holds. For `stokes`: I, Q, U and V. */
  parts?: SkyPart[];
  /** Applied to it in this order. */
  modifiers?: SkyPart[];
}

export interface ScalarParameter {
  prior: PriorDescription;
  /** Of the prior, the start and the results. */
  unit?: UnitName;
  /** Makes it a list of independent numbers. */
  count?: number;
  start?: number | number[];
}

/** Fractions that add up to 1. */
export interface SimplexParameter {
  /** One concentration for each, or for `count` of them. */
  dirichlet: number[];
  count?: number;
  start?: number[];
}

/** An image's pixels, as a Gaussian Markov random field δ. */
export interface FieldDescription {
  columns: number;
  rows: number;
  /** In pixels. */
  correlationLength: PriorDescription;
  sd: PriorDescription;
  order?: 1 | 2;
  /** `fractions`, the default, gives pixels ∝ mean · exp(δ) that add up to 1; `values` gives δ. */
  gives?: 'fractions' | 'values';
  /** The mean image, of fixed parts, and its extent from east to west. By default it is flat. */
  mean?: SkyPart[];
  fieldOfView?: Quantity;
  /** In pixels: adds the datum that the centroid is this near the middle, for data blind to position. */
  centroidSd?: number;
}

export type Parameter = ScalarParameter | SimplexParameter | { field: FieldDescription };

export const FORMULAS = {
  sum: (a: number, b: number): number => a + b,
  difference: (a: number, b: number): number => a - b,
  product: (a: number, b: number): number => a * b,
  ratio: (a: number, b: number): number => a / b,
  /** The diameter at which a ring, smoothed to this FWHM, is brightest (EHT 2019, paper IV). */
  ringPeak: (diameter: number, width: number): number =>
    diameter - width ** 2 / (4 * Math.LN2 * diameter),
};

/** A result worked out from two parameters, in their own units. */
export interface Derived {
  formula: keyof typeof FORMULAS;
  of: string[];
}

export interface DataChoice extends Preparation {
  products: ProductKind[];
  /** Which source, where a file holds several. */
  source?: string;
  /** Fits √(|V|² − σ²) as the amplitude. */
  debias?: boolean;
}

/** The options of `fit` that a model may set, each with its least and greatest value. */
export const SAMPLING_LIMITS = {
  chains: [1, 256],
  draws: [4, 1e6],
  warmup: [0, 1e6],
  starts: [1, 1e4],
  maxIterations: [1, 1e7],
  maxTreeDepth: [1, 15],
  targetAcceptance: [0, 1],
  livePoints: [5, 1e5],
  slicesPerDimension: [1, 1000],
} as const;

export interface FitModel {
  title?: string;
  parameters: Record<string, Parameter>;
  /** The sum of these. */
  sky: SkyPart[];
  data: DataChoice;
  instrument?: Instrument;
  derived?: Record<string, Derived>;
  /** The square on which the model is drawn. */
  image?: { fieldOfView?: Quantity; pixels?: number };
  sampling?: Partial<Record<keyof typeof SAMPLING_LIMITS, number>>;
}
