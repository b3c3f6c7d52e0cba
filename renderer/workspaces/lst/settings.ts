import type { GivenParameters } from '../../../main/workbench/api/types.ts';
import type { Zoom } from '../../plots/scales.ts';
import { Saved } from '../../state/saved.svelte.ts';

export type ResidualPart = 'real' | 'imaginary' | 'amplitude';

interface Settings {
  /** Changes to the parameters of the run that is shown. Null leaves a parameter out. */
  edits: GivenParameters;
  editedRunId: number | null;
  page: 'binned' | 'nights';
  quantity: 'amplitude' | 'phase' | 'real' | 'imaginary';
  residual: ResidualPart;
  group: number;
  night: number | null;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('lst', {
  edits: {},
  editedRunId: null,
  page: 'binned',
  quantity: 'amplitude',
  residual: 'real',
  group: 0,
  night: null,
  scene: '',
  zoom: {},
});
