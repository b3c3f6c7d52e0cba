// The operations that need Earth orientation, given the installed table.

import { earthOrientation } from '../../formats/iers/table.ts';
import * as downsampling from '../../science/visibilities/averaging/downsample.ts';
import * as resampling from '../../science/visibilities/averaging/resample.ts';
import * as checking from '../../science/visibilities/check/check.ts';
import type { Finding, FindingCode } from '../../science/visibilities/check/finding.ts';
import type { XOrientation } from '../../science/telescopes/telescope.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { PhaseTarget } from '../../science/visibilities/phase-centres.ts';
import * as phasing from '../../science/visibilities/phase.ts';
import { checkContextOf } from '../../tasks/visibilities/checking.ts';

/** Phases or rephases every row. */
export function phaseTo(
  dataset: VisibilityDataset,
  target: PhaseTarget,
  options?: phasing.PhaseOptions,
): VisibilityDataset {
  return phasing.phaseTo(dataset, target, earthOrientation(), options);
}

/** Phases to the point of the sky that is overhead at a Julian date. */
export function phaseToTime(
  dataset: VisibilityDataset,
  jd: number,
  options?: phasing.PhaseOptions,
): VisibilityDataset {
  return phaseTo(
    dataset,
    phasing.zenithAt(dataset.metadata.telescope.site, jd, earthOrientation()),
    options,
  );
}

export function unphase(
  dataset: VisibilityDataset,
  options?: phasing.PhaseOptions,
): VisibilityDataset {
  return phaseTo(dataset, phasing.UNPROJECTED, options);
}

export function recomputeLsts(dataset: VisibilityDataset): VisibilityDataset {
  return phasing.recomputeLsts(dataset, earthOrientation());
}

export function downsampleInTime(
  dataset: VisibilityDataset,
  length: downsampling.AverageLength,
  options?: downsampling.TimeAverageOptions,
): VisibilityDataset {
  return downsampling.downsampleInTime(dataset, length, earthOrientation(), options);
}

/** Splits integrations until none is longer than `seconds`. */
export function upsampleInTime(
  dataset: VisibilityDataset,
  seconds: number,
  options?: Parameters<typeof resampling.upsampleInTime>[3],
): VisibilityDataset {
  return resampling.upsampleInTime(dataset, seconds, earthOrientation(), options);
}

/** Averages the short integrations and splits the long ones. */
export function resampleInTime(
  dataset: VisibilityDataset,
  seconds: number,
  options?: downsampling.TimeAverageOptions,
): VisibilityDataset {
  return resampling.resampleInTime(dataset, seconds, earthOrientation(), options);
}

export interface CheckOptions {
  /** Where the x feed points, for a file that does not say. */
  xOrientation?: XOrientation;
  /** Reads a few rows of data instead of all. */
  quick?: boolean;
}

/** The ways in which a dataset contradicts itself or the conventions, each with its likely cause. */
export function checkVisibilities(
  dataset: VisibilityDataset,
  { xOrientation, quick }: CheckOptions = {},
): Finding[] {
  return checking.checkVisibilities(dataset, { ...checkContextOf(dataset, xOrientation), quick });
}

export function repairVisibilities(
  dataset: VisibilityDataset,
  codes: FindingCode[] | 'all',
  { xOrientation, quick }: CheckOptions = {},
): checking.Repaired {
  return checking.repairVisibilities(dataset, codes, {
    ...checkContextOf(dataset, xOrientation),
    quick,
  });
}
