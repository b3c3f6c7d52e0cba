import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { range } from '../numerics/indices.ts';
import {
  blocksOf,
  type ProgressCallback,
  resolveRequest,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { changeSamples } from '../visibilities/view.ts';
import type { FlagTable } from './flag-table.ts';
import { maskMarker } from './masks.ts';
import { countFlags } from './plane.ts';
import { type FlagRule, type Marker, ruleMarker } from './rules.ts';

/** Flags with one reason. It is plain JSON. */
export interface FlagLayer {
  reason: string;
  /** Default: true. */
  enabled?: boolean;
  rules: FlagRule[];
}

/** What layers need from outside. */
export interface LayerSources {
  /** Whoever opens a table closes it. */
  openMask(path: string): FlagTable;
  earthOrientation(): EarthOrientationTable;
}

function layerMarker(
  metadata: VisibilityMetadata,
  { rules }: FlagLayer,
  sources: LayerSources,
): Marker {
  const markers = rules.map((rule) =>
    rule.kind === 'mask'
      ? maskMarker(metadata, sources.openMask(rule.path), rule.path)
      : ruleMarker(metadata, rule, () => sources.earthOrientation()),
  );
  return (request, flags) => markers.forEach((mark) => mark(request, flags));
}

export function withMarkers(dataset: VisibilityDataset, markers: Marker[]): VisibilityDataset {
  return changeSamples(dataset, dataset.metadata, ({ flags }, request) => {
    for (const mark of markers) mark(request, flags);
  });
}

/** The dataset with the flags of every enabled layer added to its own. */
export function withFlags(
  dataset: VisibilityDataset,
  layers: FlagLayer[],
  sources: LayerSources,
): VisibilityDataset {
  const enabled = layers.filter((layer) => layer.enabled !== false);
  return withMarkers(
    dataset,
    enabled.map((layer) => layerMarker(dataset.metadata, layer, sources)),
  );
}

/** Makes every flag 0 or 1, and sets those of NaN and infinity. */
export function flagNonFinite({ data, flags }: VisibilityBlock): void {
  for (let at = 0; at < flags.length; at++) {
    flags[at] = flags[at] || !Number.isFinite(data[2 * at] + data[2 * at + 1]) ? 1 : 0;
  }
}

export function withoutFlags(dataset: VisibilityDataset): VisibilityDataset {
  return changeSamples(dataset, dataset.metadata, ({ flags }) => void flags.fill(0));
}

export interface LayerCount {
  reason: string;
  /** The samples that it covers. */
  total: number;
  /** Those that neither the data's own flags nor another enabled layer cover. */
  alone: number;
}

export interface FlagCounts {
  samples: number;
  /** By the data's own flags, and then with the enabled layers. */
  flaggedBefore: number;
  flaggedAfter: number;
  layers: LayerCount[];
}

/** What each layer removes, or would if it were enabled. It reads the dataset once. */
export function countLayers(
  dataset: VisibilityDataset,
  layers: FlagLayer[],
  sources: LayerSources,
  progress?: ProgressCallback,
  rows?: [start: number, stop: number],
): FlagCounts {
  const markers = layers.map((layer) => layerMarker(dataset.metadata, layer, sources));
  const counts = layers.map(({ reason }) => ({ reason, total: 0, alone: 0 }));
  const result = { samples: 0, flaggedBefore: 0, flaggedAfter: 0, layers: counts };
  for (const { firstRow, block } of blocksOf(dataset, progress, rows)) {
    flagNonFinite(block);
    const request = resolveRequest(dataset.metadata, {
      rows: range(firstRow, firstRow + block.rowCount),
    });
    // How many reasons each sample has, counted up to two.
    const reasons = block.flags;
    result.samples += reasons.length;
    result.flaggedBefore += countFlags(reasons);
    const marked = markers.map((mark, layer) => {
      const flags = new Uint8Array(reasons.length);
      mark(request, flags);
      if (layers[layer].enabled === false) return flags;
      for (let at = 0; at < flags.length; at++) if (flags[at] && reasons[at] < 2) reasons[at]++;
      return flags;
    });
    result.flaggedAfter += countFlags(reasons);
    marked.forEach((flags, layer) => {
      const own = layers[layer].enabled === false ? 0 : 1;
      counts[layer].total += countFlags(flags);
      for (let at = 0; at < flags.length; at++)
        if (flags[at] && reasons[at] === own) counts[layer].alone++;
    });
  }
  return result;
}
