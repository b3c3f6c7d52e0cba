import type { CelestialFrame } from '../science/astrometry/frames.ts';
import type { Warn } from '../science/errors.ts';
import type { Component } from '../science/sky/component.ts';
import type { SpectralBase } from '../science/sky/spectral-forms.ts';
import type { FileProbe } from './files/access.ts';

export const COLUMN_ROLES = [
  'name',
  'source',
  'ra',
  'dec',
  'flux',
  'q',
  'u',
  'v',
  'frequency',
  'index',
  'curvature',
  'rm',
  'major',
  'minor',
  'angle',
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export const GLEAM_SPECTRA = ['subband', 'spectral_index', 'flat'] as const;
export const MAP_UNITS = ['Jy/pixel', 'Jy/beam', 'Jy/sr', 'MJy/sr', 'K', 'mK'] as const;

/** What a file may not say for itself. Each format takes those that apply to it. */
export interface SkyOptions {
  /**
   * For tables: titles, each with a unit after a colon if the table gives none. `flux` may have
   * several, and so may `index`, whose base is then `spectralBase`. None stops a guess.
   */
  columns?: Partial<Record<ColumnRole, string[]>>;
  /** Of several flux columns. */
  fluxFrequencies?: number[];
  /** Which of a file's tables. */
  table?: string;
  frame?: CelestialFrame;
  referenceFrequency?: number;
  spectralIndex?: number;
  spectralBase?: SpectralBase;
  /** Which of GLEAM's fluxes. */
  spectralType?: (typeof GLEAM_SPECTRA)[number];
  /** Replaces the unit of an image or a map. */
  mapUnit?: (typeof MAP_UNITS)[number];
}

export type SkyContext = SkyOptions & { warn: Warn };

export interface SkyReader {
  format: string;
  /** @param text the start of the file, or nothing at all if it is not text */
  recognises(probe: FileProbe, text: string): boolean;
  read(path: string, context: SkyContext): Iterable<Component>;
}
