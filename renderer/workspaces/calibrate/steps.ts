import type { GivenParameters, Run } from '../../../main/workbench/api/types.ts';
import type { Looks } from '../../forms/looks.ts';
import { duration, frequency, length } from '../../notation/quantities.ts';
import { holdsVisibilities } from '../../state/project.svelte.ts';
import { holdsGains } from './lineage.ts';

export interface Step {
  name: string;
  task: string;
  summary: string;
  /** Its outputs' endings, by parameter. */
  outputs: Record<string, string>;
  /** The output that holds its gains, if it makes any. */
  gains?: string;
  /** The parameters that other tasks' newest output feeds, in place of the raw data or of nothing. */
  fedBy?: Record<string, string[]>;
  /** What to do first, while that is missing. */
  needs?: string;
  defaults?: GivenParameters;
  /** The parameters that the inspector shows. */
  fields: string[];
}

const REDCAL = { task: 'redcal', outputs: { output: '.omni.calh5', firstcal: '.first.calh5' } };
const AFTER_APPLYING = { fedBy: { inputs: ['apply-cal'] }, needs: 'Apply the gains first.' };

export const STEPS: Step[] = [
  {
    ...REDCAL,
    name: 'firstcal',
    summary: 'Delays, phase offsets and rotated feeds. One run makes these and omnical.',
    gains: 'firstcal',
    fields: ['excludeAntennas', 'tolerance', 'flags', 'bandEdges'],
  },
  {
    ...REDCAL,
    name: 'omnical',
    summary: 'A gain for each time and channel, from redundant baselines. It runs firstcal too.',
    gains: 'output',
    fields: [
      'excludeAntennas',
      'flags',
      'maxIterations',
      'convergence',
      'outlierSigma',
      'maxRounds',
    ],
  },
  {
    name: 'abscal',
    task: 'abscal',
    summary: "Fixes omnical's degeneracies against model visibilities.",
    outputs: { output: '.abs.calh5' },
    gains: 'output',
    fedBy: { gains: ['redcal'] },
    needs: 'Run omnical first, or choose its gains.',
    fields: [
      'gains',
      'model',
      'flags',
      'referenceAntenna',
      'sunAbove',
      'minBaseline',
      'maxBaseline',
      'keepFailed',
    ],
  },
  {
    name: 'Sky',
    task: 'skycal',
    summary:
      'Every gain against a model, in place of the three steps before. It needs no redundancy.',
    outputs: { output: '.sky.calh5' },
    gains: 'output',
    fields: [
      'model',
      'flags',
      'jones',
      'intervalSeconds',
      'intervalChannels',
      'referenceAntenna',
      'minBaseline',
    ],
  },
  {
    name: 'Smooth',
    task: 'smooth-cal',
    summary: 'Smooths the newest gains in time and frequency.',
    outputs: { output: '.smooth.calh5' },
    gains: 'output',
    fedBy: { inputs: ['redcal', 'abscal', 'skycal'] },
    needs: 'Solve for gains first, or choose some.',
    fields: [
      'inputs',
      'flags',
      'method',
      'timeScale',
      'frequencyScale',
      'reflections',
      'referenceAntenna',
    ],
  },
  {
    name: 'Apply',
    task: 'apply-cal',
    summary: 'Divides the data by the newest gains.',
    outputs: { output: '.calibrated.uvh5' },
    fedBy: { gains: ['redcal', 'abscal', 'skycal', 'smooth-cal'] },
    needs: 'Solve for gains first, or choose some.',
    fields: ['gains', 'flags', 'bandEdges', 'badAntennas', 'nearestTime'],
  },
  {
    ...AFTER_APPLYING,
    name: 'Delay filter',
    task: 'delay-filter',
    summary: 'Removes the smooth sky, which leaves noise and interference.',
    outputs: { output: '.filtered.uvh5' },
    fields: ['inputs', 'method', 'horizon', 'standoffNs', 'minDelayNs', 'flagUnconverged'],
  },
  {
    name: 'Flag',
    task: 'flag',
    summary: 'Finds faint interference in the filtered data. Smooth and Apply then take its flags.',
    outputs: { output: '.flags.h5' },
    fedBy: { inputs: ['delay-filter'] },
    needs: 'Run the delay filter first.',
    defaults: { keep: 'broadcast', flagType: 'waterfall' },
    fields: ['inputs', 'seedSigma', 'growSigma', 'pixelFraction'],
  },
  {
    ...AFTER_APPLYING,
    name: 'Cross-talk',
    task: 'fringe-filter',
    summary: 'Removes what stands still while the sky turns. It needs hours of data.',
    outputs: { output: '.quiet.uvh5' },
    fields: ['inputs', 'halfWidthMillihertz', 'mostLoss', 'flagLossy'],
  },
];

export const makesFlags = ({ task }: Step | Run): boolean => task === 'flag';

export const looksOf = ({ gains }: Step): Looks => ({
  inputs: { label: gains ? 'Gains' : 'Data', accepts: gains ? holdsGains : holdsVisibilities },
  gains: { accepts: holdsGains },
  model: { accepts: (file) => holdsVisibilities(file) || file.summary?.kind === 'sky' },
  flags: { accepts: (file) => !holdsGains(file) && !holdsVisibilities(file) },
  excludeAntennas: { label: 'Leave out', placeholder: 'such as 0,2,50x' },
  badAntennas: { placeholder: 'such as 0,2,50x' },
  tolerance: { notation: length },
  maxIterations: { label: 'Iterations' },
  maxRounds: { label: 'Rounds' },
  outlierSigma: { label: 'Drop above z' },
  referenceAntenna: { label: 'Reference' },
  sunAbove: { label: 'Sun above (°)' },
  minBaseline: { label: 'Shortest', notation: length },
  maxBaseline: { label: 'Longest', notation: length },
  intervalSeconds: { label: 'Interval', notation: duration, placeholder: 'one integration' },
  intervalChannels: { label: 'Channels' },
  timeScale: { label: 'In time', notation: duration },
  frequencyScale: { label: 'In frequency', notation: frequency },
  standoffNs: { label: 'Standoff (ns)' },
  minDelayNs: { label: 'At least (ns)' },
  flagUnconverged: { label: 'Flag failures' },
  seedSigma: { label: 'Start at (σ)' },
  growSigma: { label: 'Grow at (σ)' },
  halfWidthMillihertz: { label: 'Within (mHz)' },
});
