import type { GivenParameters } from '../../../main/workbench/api/types.ts';
import type { Zoom } from '../../plots/scales.ts';
import { Saved } from '../../state/saved.svelte.ts';

export type Page = 'gains' | 'solution' | 'group' | 'data';
export type Part = 'amplitude' | 'phase';

interface Settings {
  /** The first path of the night's data. */
  night: string | null;
  step: string;
  /** A file to show in place of the step's own gains. */
  gainsId: number | null;
  /** By night and task, changes to the parameters that a step suggests. Null leaves one out. */
  edits: Partial<Record<string, GivenParameters>>;
  page: Page;
  multiples: Part;
  colouredBy: 'delayNs' | 'chiSquared';
  group: number;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('calibrate', {
  night: null,
  step: 'omnical',
  gainsId: null,
  edits: {},
  page: 'gains',
  multiples: 'phase',
  colouredBy: 'delayNs',
  group: 0,
  scene: '',
  zoom: {},
});
