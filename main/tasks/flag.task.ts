import { z } from 'zod';
import { withMarkers, withoutFlags } from '../science/flagging/layers.ts';
import { recorded } from '../science/visibilities/view.ts';
import { candidateStore } from './flagging/candidate-store.ts';
import { detect, detectionParameters, type SearchSummary } from './flagging/detection.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { spectrumBlock } from './flagging/noise-spectrum.ts';
import { searchBlock } from './flagging/outliers.ts';
import { flagOutput, flagOutputParameters, formatShare } from './flagging/output.ts';
import { inputArguments } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask } from './framework/task.ts';
import { counted } from './framework/wording.ts';

function describeSearch(summary: SearchSummary): string[] {
  const {
    searched,
    pixelFraction,
    events = {},
    wholeChannels,
    wholeTimes,
    sparedChannels,
    sparedTimes,
  } = summary;
  const stripes = (channels: number[] = [], times: number[] = []): string =>
    channels.length + times.length === 0
      ? ''
      : `${counted(channels.length, 'channel')} and ${counted(times.length, 'integration')}`;
  const [whole, spared] = [
    stripes(wholeChannels, wholeTimes),
    stripes(sparedChannels, sparedTimes),
  ];
  const matches = Object.entries(events).map(([shape, count]) => `${count} ${shape}`);
  return [
    `From the ${searched}, ${formatShare(pixelFraction)} of the waterfall is flagged on every baseline.`,
    matches.length > 0 ? `  Matches: ${matches.join(', ')}.` : '',
    whole && `  Flagged whole: ${whole}.`,
    spared &&
      `  Over their fractions, but not flagged whole: ${spared}. --broadcast-limit 1 takes them too.`,
  ].filter(Boolean);
}

export default defineTask({
  name: 'flag',
  summary: 'Find interference over a whole night, and write a flagged copy or the flags',
  example: 'fringeworks flag night/*.uvh5 --method xrfi -o flagged.uvh5',
  parameters: z.object({
    inputs: inputArguments('visibility files, or a folder of them, taken as one night'),
    ...flagOutputParameters,
    newOnly: z.boolean().default(false).describe('write only the flags that the search found'),
    ...detectionParameters,
    ...knownFlagParameters,
  }),
  blocks: { searchBlock, spectrumBlock },
  run: (parameters, job) =>
    usingFlaggedInputs(parameters, job, async ({ dataset }) => {
      const write = flagOutput(parameters, dataset.metadata, job);
      const store = candidateStore(dataset.metadata);
      try {
        const findings = await detect(dataset, parameters, store, job);
        const markers = [store.mark, ...findings.map(({ mark }) => mark)];
        const flagged = withMarkers(parameters.newOnly ? withoutFlags(dataset) : dataset, markers);
        const written = write(
          recorded(flagged, `Flagged by ${parameters.method}`),
          stageOf(job, 'Writing', 0.7, 1),
        );
        return {
          method: parameters.method,
          ...written,
          searches: findings.map(({ summary }) => summary),
        };
      } finally {
        store.close();
      }
    }),
  report: ({ outputs, flaggedFraction, searches }) =>
    [
      ...searches.flatMap(describeSearch),
      `Wrote ${outputs.join(', ')} with ${formatShare(flaggedFraction)} of the samples flagged.`,
    ].join('\n'),
});
