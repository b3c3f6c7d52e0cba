import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import type { Site } from '../../astrometry/site.ts';
import type { Feed } from '../../telescopes/telescope.ts';
import type { ProgressCallback, VisibilityDataset } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import type { Finding } from './finding.ts';

export interface CheckContext {
  earthOrientation: EarthOrientationTable;
  /** What is published about the telescope, or what the user says of it. */
  known?: { site?: Site; feeds?: Feed[] };
  /** Reads a few rows spread through the data, instead of all. The metadata are checked in full. */
  quick?: boolean;
  progress?: ProgressCallback;
}

export interface Diagnosis extends Omit<Finding, 'repair'> {
  repair?: { description: string; apply: (source: VisibilityDataset) => VisibilityDataset };
}

export type Rule = (metadata: VisibilityMetadata, context: CheckContext) => Diagnosis | undefined;

/** To three figures. */
export const rounded = (value: number): number => Number(value.toPrecision(3));

export function describeLength(metres: number): string {
  return Math.abs(metres) >= 10_000 ? `${rounded(metres / 1000)} km` : `${rounded(metres)} m`;
}
