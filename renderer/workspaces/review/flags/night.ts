import type { ProjectFile } from '../../../../main/workbench/api/types.ts';
import type { Outline } from '../../../../main/workbench/views/outline.view.ts';
import type { Source } from '../../../../main/workbench/views/subjects/datasets.ts';
import { frequencyUnit } from '../../../notation/quantities.ts';
import { timeAxisOf } from '../../../pictures/waterfall/time-axis.ts';
import type { ColourScale } from '../../../plots/frame.ts';
import type { Axis } from '../../../plots/scales.ts';
import { utcAxis } from '../../../plots/ticks.ts';
import { isEnabled, layersOf } from '../../../state/flag-layers.svelte.ts';

export const Z_SCORES: ColourScale = {
  label: 'z-score',
  unit: 'σ',
  range: [-8, 8],
  map: 'diverging',
};

/** Only what changes the flags, so that renaming a layer does not read the night again. */
export function sourceOf(dataset: ProjectFile): Source {
  const rules = layersOf(dataset).flatMap((layer) => (isEnabled(layer) ? layer.rules : []));
  return { paths: dataset.paths, layers: rules.length > 0 ? [{ reason: '', rules }] : [] };
}

export function axesOf(outline: Outline | undefined): { x: Axis; y: Axis } {
  const range = outline?.frequencyRange ?? [0, 1];
  return {
    x: { label: 'Frequency', range, ...frequencyUnit(range[1]) },
    y: { ...(outline ? timeAxisOf(outline) : utcAxis([2451545, 2451546])), reversed: true },
  };
}
