// The two kinds of heavy work, each on plain data that can be sent to another thread.

import { alignRedundant } from '../../../../native/redundant.ts';
import { presentBaselines } from './channel-cores.ts';
import type { Firstcal } from './firstcal.ts';
import type { Graph } from './graph.ts';
import { fitGroups, type GroupFit } from './group-visibilities.ts';
import { type Omnical, type OmnicalSettings, solveOmnical } from './omnical.ts';
import { gatherSpectra, type Integration, type Stretch, weighByNoise } from './spectra.ts';

/** Some groups, over all channels. */
export interface AlignmentPiece {
  graph: Graph;
  integration: Integration;
  isChosen: Uint8Array;
  groups: Stretch;
  cells: Int32Array;
}

export interface Alignments {
  alignments: Float64Array;
  hasData: Float64Array;
}

export function alignPiece(piece: AlignmentPiece): Alignments {
  const { graph, integration, isChosen, groups, cells } = piece;
  const starts = graph.starts.subarray(groups[0], groups[1] + 1);
  const baselines: Stretch = [starts[0], starts[starts.length - 1]];
  const spectra = gatherSpectra(graph, integration, isChosen, baselines, [0, cells.length]);
  const ownStarts = starts.map((start) => start - baselines[0]);
  return {
    alignments: alignRedundant(cells, ownStarts, spectra),
    hasData: presentBaselines(spectra),
  };
}

/** All baselines, over some channels. */
export interface OmnicalPiece {
  graph: Graph;
  integration: Integration;
  firstcal: Firstcal;
  firstChannel: number;
  frequencies: Float64Array;
  widths: Float64Array;
  settings: OmnicalSettings;
  wants: 'gains' | 'visibilities' | 'residuals';
}

export function omnicalPiece(piece: OmnicalPiece): Omnical & Partial<GroupFit> {
  const { graph, integration, firstcal, firstChannel, frequencies, settings, wants } = piece;
  const isChosen = Uint8Array.from(firstcal.delays, (delay) => Number(!Number.isNaN(delay)));
  const channels: Stretch = [firstChannel, firstChannel + frequencies.length];
  const spectra = gatherSpectra(graph, integration, isChosen, [0, graph.groupOf.length], channels);
  const counts = wants === 'gains' ? undefined : spectra.weights.slice();
  const hasNoise = weighByNoise(graph, integration, isChosen, spectra, piece);
  const omnical = solveOmnical(graph, { ...spectra, frequencies, hasNoise }, firstcal, settings);
  if (!counts) return omnical;
  const { solutions } = omnical;
  return { ...omnical, ...fitGroups(graph, spectra, { solutions, counts }, wants === 'residuals') };
}
