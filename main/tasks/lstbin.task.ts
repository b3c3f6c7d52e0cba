import { z } from 'zod';
import { earthOrientation } from '../formats/iers/table.ts';
import { HOUR_ANGLE } from '../science/constants.ts';
import { centreOf, SIDEREAL_DAY_SECONDS } from '../science/lst/grid.ts';
import { binnedMetadata } from '../science/lst/metadata.ts';
import { type BinPlan, coverageOf, planBins } from '../science/lst/plan.ts';
import { extent } from '../science/numerics/indices.ts';
import { withHistory } from '../science/visibilities/metadata.ts';
import { formatShare } from './flagging/output.ts';
import { inputArguments, outputOption } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted, formatDuration, span } from './framework/wording.ts';
import { binGroup, stackBlock, type Tally } from './lst/binning.ts';
import { surveyInputs } from './lst/inputs.ts';
import { type GroupFiles, groupFilesOf, writingGroup } from './lst/output.ts';
import { binningParameters } from './lst/parameters.ts';

const parameters = z.object({
  inputs: inputArguments('drift scans of any nights, as files or folders in any order'),
  output: outputOption('the means and sample counts (.uvh5)'),
  std: outputOption('the standard deviations of the real and imaginary parts (.uvh5)').optional(),
  ...binningParameters,
});

interface NightSummary {
  night: number;
  /** Counted from 1. */
  group: number;
  fileCount: number;
  binCount: number;
  flaggedFraction: number;
  /** Of the samples that were not flagged. */
  clippedFraction: number;
}

export interface LstBinResult {
  groups: (GroupFiles & { nights: number[] })[];
  nights: NightSummary[];
  binSeconds: number;
  binCount: number;
  /** The centres of the first bin and the last. */
  lstRangeHours: number[];
  baselineCount: number;
  channelCount: number;
  polarizations: string[];
}

/** Of the progress bar. */
const SURVEY_SHARE = 0.1;

function summariseNights(plan: BinPlan, tallies: Map<number, Tally>): NightSummary[] {
  return coverageOf(plan).map(({ night, fileCount, depths }) => {
    const { read = 0, usable = 0, kept = 0 } = tallies.get(night) ?? {};
    return {
      night,
      group: (plan.groupOfNight.get(night) ?? 0) + 1,
      fileCount,
      binCount: depths.filter(Boolean).length,
      flaggedFraction: read && 1 - usable / read,
      clippedFraction: usable && 1 - kept / usable,
    };
  });
}

function warnOfUnequalIntegrations({ files }: BinPlan, job: Job): void {
  const [least, most] = extent(files.map(({ integrationTime }) => integrationTime));
  if (most <= 1.01 * least) return;
  job.warn(
    `The files' integrations last from ${span([least, most], formatDuration)}, and are weighted by their sample counts alone. Average them to one length for the least noise.`,
  );
}

function historyOf(given: z.output<typeof parameters>, seconds: number, nights: number[]): string {
  const steps = [
    `Binned nights ${nights.join(', ')} in LST with Fringeworks: bins of ${seconds.toFixed(4)} s`,
    given.rephase ? 'rephased to their centres' : 'not rephased',
    given.clipSigma > 0
      ? `clipped at a modified z-score of ${given.clipSigma} among ${given.clipLeast} samples or more`
      : 'not clipped',
  ];
  return `${steps.join(', ')}.`;
}

export default defineTask({
  name: 'lstbin',
  summary: 'Average nights of a drift scan in bins of sidereal time',
  example:
    'fringeworks lstbin 2458098 2458099 2458101 --bin-seconds 21.475 -o lst.uvh5 --std std.uvh5',
  parameters,
  blocks: { stackBlock },
  async run(given, job): Promise<LstBinResult> {
    const named = groupFilesOf(given, given.groups);
    const staged = named.map(({ output, std }) => ({
      output: job.output(output),
      std: std && job.output(std),
    }));
    const survey = surveyInputs(
      given.inputs,
      job,
      stageOf(job, 'Reading headers', 0, SURVEY_SHARE),
    );
    const plan = planBins(survey, given);
    warnOfUnequalIntegrations(plan, job);
    const { bins, binCount, header } = plan;
    const binSeconds = SIDEREAL_DAY_SECONDS / binCount;
    const metadata = binnedMetadata(plan, earthOrientation());
    const groups = named.map((files, group) => ({
      ...files,
      nights: [...plan.groupOfNight].flatMap(([night, own]) => (own === group ? [night] : [])),
    }));
    const tallies = new Map<number, Tally>();
    const share = (group: number): number =>
      SURVEY_SHARE + ((1 - SURVEY_SHARE) * group) / groups.length;
    for (const [group, { nights }] of groups.entries()) {
      const progress = stageOf(job, 'Binning', share(group), share(group + 1));
      const recorded = withHistory(metadata, historyOf(given, binSeconds, nights));
      const own = await writingGroup(staged[group], recorded, plan.precision, (write) =>
        binGroup({ ...given, plan, group, write, progress }, job),
      );
      for (const [night, tally] of own) tallies.set(night, tally);
    }
    return {
      groups,
      nights: summariseNights(plan, tallies),
      binSeconds,
      binCount: bins.length,
      lstRangeHours: [bins[0], bins[bins.length - 1]].map(
        (bin) => centreOf(bin, binCount) / HOUR_ANGLE,
      ),
      baselineCount: plan.baselines.length,
      channelCount: header.channels.frequency.length,
      polarizations: header.polarizations,
    };
  },
  report({ groups, nights, binCount, binSeconds, lstRangeHours, baselineCount }) {
    const range = span(lstRangeHours, (hours) => `${hours.toFixed(4)} h`);
    return [
      `Binned ${counted(nights.length, 'night')} into ${counted(binCount, 'bin')} of ${binSeconds.toFixed(3)} s, at LST ${range}, on ${counted(baselineCount, 'baseline')}.`,
      ...nights.map(
        (each) =>
          `  ${each.night}: ${counted(each.fileCount, 'file')}, ${counted(each.binCount, 'bin')}, ${formatShare(each.flaggedFraction)} flagged, ${formatShare(each.clippedFraction)} clipped`,
      ),
      ...groups.map(
        ({ output, std, nights: own }) =>
          `Wrote ${output}${std ? ` and ${std}` : ''}${groups.length > 1 ? ` from ${own.join(', ')}` : ''}.`,
      ),
    ].join('\n');
  },
});
