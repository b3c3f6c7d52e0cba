import { z } from 'zod';
import { type OpenedGains, openGains } from '../../formats/gain-formats.ts';
import { UsageError } from '../../science/errors.ts';
import { type Broadcast, broadcastVotes, type Votes } from '../../science/flagging/broadcast.ts';
import {
  type FlagHeader,
  waterfallHeader,
  waterfallTable,
} from '../../science/flagging/flag-table.ts';
import { maskMarker } from '../../science/flagging/masks.ts';
import { countFlags } from '../../science/flagging/plane.ts';
import type { Marker } from '../../science/flagging/rules.ts';
import { EXTENSIONS, ssinsFlags } from '../../science/flagging/ssins/flags.ts';
import { eventCounts } from '../../science/flagging/ssins/match-filter.ts';
import { crossNightOf } from '../../science/flagging/tiles.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { inputOptions } from '../framework/parameters.ts';
import { stageOf } from '../framework/stages.ts';
import type { Job } from '../framework/task.ts';
import type { CandidateStore } from './candidate-store.ts';
import { differenceNight, measureSpectrum } from './noise-spectrum.ts';
import { searchGains, searchVisibilities } from './outliers.ts';
import {
  matchParameters,
  matchSettingsOf,
  outlierParameters,
  sustainedParameters,
} from './settings.ts';

export const detectionParameters = {
  method: z
    .enum(['xrfi', 'ssins', 'sumthreshold'])
    .default('xrfi')
    .describe('how interference is found'),
  search: z
    .array(z.enum(['visibilities', 'gains', 'chi2']))
    .min(1)
    .optional()
    .describe('xrfi, sumthreshold: what is searched; by default the visibilities, and any --gains'),
  gains: inputOptions(
    "xrfi, sumthreshold: the night's gains, whose amplitudes or χ² are searched",
  ).optional(),
  keep: z
    .enum(['candidates', 'broadcast'])
    .default('candidates')
    .describe(
      "xrfi, sumthreshold: keep each baseline's own outliers too, or only what is broadcast to all",
    ),
  ...outlierParameters,
  ...sustainedParameters,
  ...matchParameters,
  extend: z
    .enum(EXTENSIONS)
    .default('needed')
    .describe(
      'SSINS: flag the integrations needed to explain a flagged difference, or always both',
    ),
};

export type DetectionParameters = z.output<z.ZodObject<typeof detectionParameters>>;

/** What one search flagged on every baseline. Times and channels are indices into what it searched. */
export interface SearchSummary extends Partial<Omit<Broadcast, 'flags'>> {
  searched: string;
  pixelFraction: number;
  /** SSINS's matches, by shape. */
  events?: Record<string, number>;
}

export interface Finding {
  summary: SearchSummary;
  mark: Marker;
}

function findingOf(
  dataset: VisibilityDataset,
  header: FlagHeader,
  flags: Uint8Array,
  summary: Omit<SearchSummary, 'pixelFraction'>,
  name = summary.searched,
): Finding {
  return {
    summary: { ...summary, pixelFraction: countFlags(flags) / flags.length },
    mark: maskMarker(dataset.metadata, waterfallTable(header, flags), name),
  };
}

const nothingToSearch = (searched: string): string =>
  `Every sample of the ${searched} is flagged, zero or NaN, so there was nothing to search.`;

async function runSsins(
  dataset: VisibilityDataset,
  parameters: DetectionParameters,
  job: Job,
): Promise<Finding> {
  const settings = { ...parameters, ...matchSettingsOf(parameters) };
  const night = differenceNight(dataset.metadata, parameters.correlations);
  const progress = stageOf(job, 'Differencing', 0, 0.5);
  const { spectrum, means } = await measureSpectrum(
    { dataset, night, job, progress },
    parameters.correlations,
    { steady: true },
  );
  if (!spectrum.amplitudes.some((amplitude) => amplitude > 0))
    job.warn('Every difference is flagged, zero or NaN, so there was nothing to search.');
  const { flags, events } = ssinsFlags(
    spectrum,
    means,
    settings,
    stageOf(job, 'Matching', 0.5, 0.7),
  );
  return findingOf(dataset, waterfallHeader(dataset.metadata, night), flags, {
    searched: 'noise spectrum',
    events: eventCounts(events),
  });
}

function gainHeader({ metadata }: OpenedGains): FlagHeader {
  return waterfallHeader({ ...metadata, polarizations: metadata.jones }, metadata.times);
}

function checkSearch({
  method,
  search,
  gains,
  halfTimes,
  halfChannels,
}: DetectionParameters): void {
  if (method === 'ssins' && (gains ?? search?.some((target) => target !== 'visibilities'))) {
    throw new UsageError('SSINS searches only visibilities. Use --method xrfi for gains or χ².');
  }
  if (!gains && search?.some((target) => target !== 'visibilities'))
    throw new UsageError('To search gains or χ², give them with --gains.');
  if (halfTimes + halfChannels === 0)
    throw new UsageError('The median window needs --half-times or --half-channels above 0.');
}

/** Runs every search that the parameters ask for. Their flags are to be ORed. */
export async function detect(
  dataset: VisibilityDataset,
  parameters: DetectionParameters,
  store: CandidateStore,
  job: Job,
): Promise<Finding[]> {
  checkSearch(parameters);
  const { method, search = ['visibilities', 'gains'] } = parameters;
  if (method === 'ssins') return [await runSsins(dataset, parameters, job)];
  const settings = { ...parameters, method };
  const findings: Finding[] = [];
  const add = (searched: string, header: FlagHeader, votes: Votes, name?: string): void => {
    if (!votes.searched.some(Boolean)) job.warn(nothingToSearch(searched));
    const { flags, ...stripes } = broadcastVotes(votes, parameters);
    findings.push(findingOf(dataset, header, flags, { searched, ...stripes }, name));
  };
  const gains = parameters.gains && openGains(parameters.gains, { warn: job.warn });
  try {
    for (const target of ['gains', 'chi2'] as const) {
      if (!gains || !search.includes(target)) continue;
      job.progress(0, 'Searching gains');
      add(
        target,
        gainHeader(gains),
        await searchGains(gains, target, settings, job),
        gains.paths[0],
      );
    }
  } finally {
    gains?.close();
  }
  if (search.includes('visibilities')) {
    const pass = {
      dataset,
      night: crossNightOf(dataset.metadata),
      job,
      progress: stageOf(job, 'Searching', 0, 0.7),
    };
    const votes = await searchVisibilities(
      pass,
      settings,
      parameters.keep === 'candidates' ? store : undefined,
    );
    add('visibilities', waterfallHeader(dataset.metadata, pass.night), votes);
  }
  return findings;
}
