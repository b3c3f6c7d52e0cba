import { z } from 'zod';
import { linearFeeds, type XOrientation } from '../../science/telescopes/telescope.ts';
import { BASELINE_CONVENTIONS, conjugateBaselines } from '../../science/visibilities/conjugate.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { removeEqualization } from '../../science/visibilities/equalization.ts';
import { recomputeLsts, recomputeUvw } from '../../science/visibilities/phase.ts';
import {
  reorderChannels,
  reorderPolarizations,
  reorderRows,
  ROW_KEYS,
} from '../../science/visibilities/reorder.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import type { Selection } from '../../science/visibilities/selection.ts';
import { POLARIZATION_BASES, toBasis } from '../../science/visibilities/stokes.ts';
import { recorded, viewOf } from '../../science/visibilities/view.ts';
import { toOrdinaryWindows } from '../../science/visibilities/windows.ts';
import type { Job } from '../framework/task.ts';
import { orientationFor } from './derive.ts';
import { listOf } from './text-values.ts';

export const changeParameters = {
  xOrientation: z
    .enum(['east', 'north'])
    .optional()
    .describe('record which way the x feed points, in place of what the file says'),
  ordinaryWindows: z
    .boolean()
    .optional()
    .describe('turn windows that each hold one polarization into a polarization axis'),
  recomputeLst: z
    .boolean()
    .optional()
    .describe('recompute the LSTs and apparent places from the times'),
  recomputeUvw: z
    .enum(['rephase', 'keep-data'])
    .optional()
    .describe('recompute uvw from the antennas, turning phased data by the change in w or not'),
  removeEqualization: z
    .enum(['as-recorded', 'divide', 'multiply'])
    .optional()
    .describe("remove the correlator's equalization coefficients"),
  conjugate: z
    .enum(BASELINE_CONVENTIONS)
    .optional()
    .describe('reverse the baselines that break this rule; u and v are east and north'),
  conjugateTolerance: z
    .number()
    .nonnegative()
    .optional()
    .describe('metres within which u or v counts as zero, so that the other decides'),
  conjugateFrom: z
    .enum(['antennas', 'uvw'])
    .optional()
    .describe("take u and v from the antennas' positions, the default, or from each row's uvw"),
  basis: z
    .enum(POLARIZATION_BASES)
    .optional()
    .describe('convert the polarizations to pseudo-Stokes, or to linear or circular correlations'),
  stokesConvention: z
    .enum(['sum', 'avg'])
    .optional()
    .describe("whether I is xx + yy or half that; by default the file's own, or else avg"),
  order: z.enum(ROW_KEYS).optional().describe('sort the rows by this'),
  minorOrder: z
    .enum(ROW_KEYS)
    .optional()
    .describe('and then by this; further ties go by baseline, then time'),
  autosFirst: z.boolean().optional().describe('put the autocorrelations before all other rows'),
  channelOrder: z
    .enum(['ascending', 'descending'])
    .optional()
    .describe('sort the channels of each window by frequency'),
  windowOrder: z
    .enum(['ascending', 'descending', 'id-ascending', 'id-descending'])
    .optional()
    .describe('sort the spectral windows by frequency or by id'),
  polOrder: listOf((text) => text.toLowerCase(), 'aips, casa or polarizations').describe(
    'order the polarizations: aips (xx,yy,xy,yx), casa (xx,xy,yx,yy), or a list',
  ),
};

type Changes = z.output<z.ZodObject<typeof changeParameters>>;

function withXOrientation(
  source: VisibilityDataset,
  xOrientation: XOrientation,
): VisibilityDataset {
  const { telescope } = source.metadata;
  const antennas = telescope.antennas.map((antenna) => ({
    ...antenna,
    feeds: linearFeeds(xOrientation),
  }));
  const oriented = viewOf(source, { ...source.metadata, telescope: { ...telescope, antennas } });
  return recorded(oriented, `Recorded that x points ${xOrientation}`);
}

function reorder(source: VisibilityDataset, changes: Changes): VisibilityDataset {
  const { order, minorOrder, autosFirst, channelOrder, windowOrder, polOrder } = changes;
  let dataset = source;
  if (order ?? minorOrder ?? autosFirst)
    dataset = reorderRows(dataset, { by: order ?? 'time', then: minorOrder, autosFirst });
  if (channelOrder ?? windowOrder)
    dataset = reorderChannels(dataset, { channels: channelOrder, windows: windowOrder });
  if (polOrder) {
    const named = (['aips', 'casa'] as const).find((name) => name === polOrder.join());
    dataset = reorderPolarizations(dataset, named ?? polOrder);
  }
  return dataset;
}

/** The selection sees the new polarizations, and the baselines and channels as the file has them. */
export function selectAndChange(
  source: VisibilityDataset,
  selection: Selection,
  changes: Changes,
  job: Job,
): VisibilityDataset {
  const { xOrientation, removeEqualization: equalization, basis, conjugate } = changes;
  let dataset = xOrientation ? withXOrientation(source, xOrientation) : source;
  if (changes.ordinaryWindows) dataset = toOrdinaryWindows(dataset);
  if (basis)
    dataset = toBasis(dataset, basis, { convention: changes.stokesConvention, warn: job.warn });
  if (changes.recomputeLst) dataset = recomputeLsts(dataset, orientationFor(dataset, job));
  dataset = selectVisibilities(dataset, selection, job.warn);
  if (changes.recomputeUvw)
    dataset = recomputeUvw(dataset, { keepData: changes.recomputeUvw === 'keep-data' });
  if (equalization)
    dataset = removeEqualization(
      dataset,
      equalization === 'as-recorded' ? undefined : equalization,
    );
  if (conjugate) {
    dataset = conjugateBaselines(dataset, conjugate, {
      tolerance: changes.conjugateTolerance,
      vectorsFrom: changes.conjugateFrom,
    });
  }
  return reorder(dataset, changes);
}
