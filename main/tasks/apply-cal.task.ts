import { basename } from 'node:path';
import { z } from 'zod';
import { listGains, type OpenedGains } from '../formats/gain-formats.ts';
import { visibilityWriterFor } from '../formats/visibility-formats.ts';
import { flagNonFinite } from '../science/flagging/layers.ts';
import { countFlags } from '../science/flagging/plane.ts';
import { type GainOptions, withGains, withIntensityConvention } from '../science/gains/apply.ts';
import { antennasWithData } from '../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import { listed } from '../science/visibilities/selection.ts';
import { changeSamples, recorded } from '../science/visibilities/view.ts';
import { blaming, gainMatchingParameters, openGainInputs } from './calibration/gain-input.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { formatShare } from './flagging/output.ts';
import { inputOptions } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { fileParameters, reportWritten, summariseWritten } from './visibilities/derive.ts';

const parameters = z.object({
  ...fileParameters,
  gains: inputOptions('gains or delays; files of other times, channels or feeds are joined'),
  inTurn: z
    .boolean()
    .optional()
    .describe('apply each file of gains after the one before, instead of joining them'),
  oldGains: inputOptions('gains that the data were calibrated with, to be undone first').optional(),
  undo: z.boolean().optional().describe('put the gains back into calibrated data'),
  diagonalOnly: z.boolean().optional().describe('pass over the leakage terms'),
  convention: z
    .enum(['sum', 'avg'])
    .optional()
    .describe("whether I is xx + yy in the output or half that; by default the gains'"),
  ...gainMatchingParameters,
  ...knownFlagParameters,
});

type Parameters = z.output<typeof parameters>;

interface Step {
  gains: OpenedGains;
  direction: GainOptions['direction'];
}

function* stepsOf({ gains, oldGains, inTurn, undo }: Parameters, job: Job): Generator<Step> {
  if (oldGains) yield { gains: openGainInputs(oldGains, job), direction: 'corrupt' };
  const sets = inTurn ? listGains(gains) : [gains];
  for (const paths of undo ? sets.reverse() : sets) {
    yield { gains: openGainInputs(paths, job), direction: undo ? 'corrupt' : 'calibrate' };
  }
}

function applyStep(
  source: VisibilityDataset,
  { gains, direction }: Step,
  options: GainOptions,
): VisibilityDataset {
  const applied = blaming(gains.paths, () => withGains(source, gains, { ...options, direction }));
  const verb = direction === 'corrupt' ? 'Undid' : 'Applied';
  const names = gains.paths.map((path) => basename(path));
  return recorded(applied, `${verb} the gains of ${listed(names)}`);
}

function antennasWithoutGains({ metadata }: VisibilityDataset, steps: Step[]): number[] {
  return antennasWithData(metadata.rows).filter((number) =>
    steps.some(({ gains }) => !gains.metadata.antennas.includes(number)),
  );
}

export default defineTask({
  name: 'apply-cal',
  summary: 'Divide visibilities by antenna gains, and flag those whose gains are flagged',
  example: 'fringeworks apply-cal raw.uvh5 --gains abs.calfits --band-edges 50 -o calibrated.uvh5',
  parameters,
  run(given, job) {
    const { output, convention } = given;
    const write = visibilityWriterFor(output);
    const temporary = job.output(output);
    return usingFlaggedInputs(given, job, ({ dataset }) => {
      const steps: Step[] = [];
      try {
        for (const step of stepsOf(given, job)) steps.push(step);
        const applied = steps.reduce((source, step) => applyStep(source, step, given), dataset);
        const result = convention
          ? blaming(given.gains, () => withIntensityConvention(applied, convention))
          : applied;
        const unsolved = antennasWithoutGains(dataset, steps);
        if (unsolved.length > 0) {
          job.warn(`These antennas have no gains, so they are flagged: ${listed(unsolved)}.`);
        }
        let [samples, flagged] = [0, 0];
        const counted = changeSamples(result, result.metadata, (block) => {
          flagNonFinite(block);
          samples += block.flags.length;
          flagged += countFlags(block.flags);
        });
        write(counted, temporary, (fraction) => job.progress(fraction, 'writing'), job.warn);
        if (flagged === samples)
          job.warn(
            'Every sample is flagged, in the data or by its gains, so nothing was calibrated.',
          );
        return {
          ...summariseWritten(output, result),
          flaggedFraction: flagged / Math.max(1, samples),
          antennasWithoutGains: unsolved,
        };
      } finally {
        for (const { gains } of steps) gains.close();
      }
    });
  },
  report: (result) => `${reportWritten(result)} ${formatShare(result.flaggedFraction)} is flagged.`,
});
