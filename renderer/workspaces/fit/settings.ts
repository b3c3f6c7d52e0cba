import type { Sampler } from '../../../main/formats/samples/run.ts';
import type { FitModel } from '../../../main/science/vlbi/fitting/description.ts';
import { Saved } from '../../state/saved.svelte.ts';

export type Page = 'model' | 'chains' | 'corner' | 'images' | 'gains';

interface Settings {
  /** Null until it is first edited, as are the data. */
  model: FitModel | null;
  data: string[] | null;
  /** A fit's best.csv, which gives the pictures their pixels and gains. */
  valuesFile: string | null;
  sampler: Sampler;
  seed: number;
  page: Page;
  tab: 'values' | 'parts' | 'data' | 'run';
  /** What the data are plotted against. */
  against: 'uvDistance' | 'timeJd';
  /** The newest run that the workspace has opened. */
  openedRunId: number | null;
  /** The parameters of the traces and the corner plot. */
  picked: string[];
  quantity: string;
  showsWarmup: boolean;
}

export const settings = new Saved<Settings>('fit', {
  model: null,
  data: null,
  valuesFile: null,
  sampler: 'nuts',
  seed: 0,
  page: 'model',
  tab: 'values',
  against: 'uvDistance',
  openedRunId: null,
  picked: [],
  quantity: '',
  showsWarmup: true,
});
