import type { GivenParameters } from '../../../../main/workbench/api/types.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import type { Metric } from './colours.ts';

export const settings = new Saved('review-health', {
  colouredBy: 'status' as Metric | 'status',
  /** Of the task `antenna-health`, where they differ from its defaults. */
  parameters: {} as GivenParameters,
});
