import { earthOrientation } from '../../formats/iers/table.ts';
import { openUvflag } from '../../formats/uvflag/read.ts';
import type { FlagTable } from '../../science/flagging/flag-table.ts';
import {
  countLayers,
  type FlagCounts,
  type FlagLayer,
  type LayerSources,
  withFlags,
} from '../../science/flagging/layers.ts';
import type { ProgressCallback, VisibilityDataset } from '../../science/visibilities/dataset.ts';

// Layers whose masks are files.

function fileSources(): LayerSources & { close(): void } {
  const opened: FlagTable[] = [];
  return {
    earthOrientation,
    openMask: (path) => opened[opened.push(openUvflag(path)) - 1],
    close: () => opened.splice(0).forEach((table) => table.close()),
  };
}

/** The dataset with its enabled layers' flags. Closing it closes the masks and the dataset. */
export function withFlagLayers(dataset: VisibilityDataset, layers: FlagLayer[]): VisibilityDataset {
  const sources = fileSources();
  try {
    const close = (): void => {
      sources.close();
      dataset.close();
    };
    return { ...withFlags(dataset, layers, sources), close };
  } catch (error) {
    sources.close();
    throw error;
  }
}

/** What each layer removes, in total and alone. */
export function countFlagLayers(
  dataset: VisibilityDataset,
  layers: FlagLayer[],
  progress?: ProgressCallback,
  rows?: [start: number, stop: number],
): FlagCounts {
  const sources = fileSources();
  try {
    return countLayers(dataset, layers, sources, progress, rows);
  } finally {
    sources.close();
  }
}
