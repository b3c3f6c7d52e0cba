import type { GivenParameters } from '../../../../main/workbench/api/types.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import type { Metric } from './colours.ts';

interface Settings {
  colouredBy: Metric | 'status';
  /** Of the task `antenna-health`, where they differ from its defaults. */
  parameters: GivenParameters;
}

export const settings = new Saved<Settings>('review-health', {
  colouredBy: 'status',
  parameters: {},
});
