import { extname } from 'node:path';
import { planAxes } from '../formats/calfits/axes.ts';
import { gainWriterFor, listGains } from '../formats/gain-formats.ts';
import { earthOrientation } from '../formats/iers/table.ts';
import { autocorrelationFinder } from '../science/calibration/smoothing/autocorrelations.ts';
import {
  nightOfGains,
  onEvenTimes,
  referencePlace,
} from '../science/calibration/smoothing/night.ts';
import { ignoreWarnings } from '../science/errors.ts';
import { channelGrid } from '../science/filtering/smooth-part.ts';
import { windowRanges } from '../science/flagging/plane.ts';
import { withGainConvention } from '../science/gains/convention.ts';
import type { GainDataset } from '../science/gains/dataset.ts';
import type { GainMetadata } from '../science/gains/metadata.ts';
import { median } from '../science/numerics/medians.ts';
import { antennasByNumber } from '../science/telescopes/telescope.ts';
import { withHistory } from '../science/visibilities/metadata.ts';
import { blaming, openGainInputs } from './calibration/gain-input.ts';
import { type Keep, withKnownFlags } from './filtering/gain-flags.ts';
import { gainStore } from './filtering/gain-store.ts';
import { otherSources } from './filtering/parameters.ts';
import {
  settingsOf,
  type SmoothingParameters,
  smoothingSchema,
} from './filtering/smoothing-settings.ts';
import {
  type FeedResult,
  smoothBlock,
  smoothFeeds,
  type SmoothingPass,
} from './filtering/smoothing.ts';
import { formatShare } from './flagging/output.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { type GainConversion, reportGainConversion } from './gains/convert.ts';
import { summariseGains } from './summaries/gains.ts';
import { openInputs } from './visibility-input.ts';

interface Smoothed extends GainConversion {
  method: SmoothingParameters['method'];
  contextTimeCount: number;
  feeds: FeedResult[];
}

/** A feed that smoothing changes by more than this was not smooth. */
const GREAT_CHANGE = 0.25;
/** A misfit at the band's ends that is worth a warning. */
const GREAT_EDGE_MISFIT = 0.01;
const MOST_NAMED = 8;

function metadataOf(
  own: GainMetadata,
  { method, timeScale, frequencyScale, referenceAntenna }: SmoothingParameters,
): GainMetadata {
  const metadata = withHistory(
    own,
    `Smoothed by ${method} over ${timeScale} s and ${frequencyScale / 1e6} MHz with Fringeworks.`,
  );
  if (referenceAntenna === undefined) return metadata;
  const referenceAntennaName = antennasByNumber(own.telescope).get(referenceAntenna)?.name;
  return {
    ...metadata,
    referenceAntennaName,
    times: { ...own.times, referenceAntenna: undefined },
  };
}

function warnOf(feeds: FeedResult[], job: Job): void {
  function name(
    concerns: (feed: FeedResult) => boolean,
    sentence: (names: string) => string,
  ): void {
    const names = feeds.filter(concerns).map(({ antenna, jones }) => `${antenna} ${jones}`);
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
    if (names.length > 0) job.warn(sentence(names.slice(0, MOST_NAMED).join(', ') + more));
  }
  if (feeds.every(({ change }) => change === null))
    job.warn(
      'Every gain is flagged, zero or NaN, or lies in a spectrum with too few others, so the output is all flagged.',
    );
  name(
    ({ unconvergedCount }) => unconvergedCount > 0,
    (names) =>
      `The fit did not converge everywhere for ${names}. The best that it reached was kept.`,
  );
  const worstEdge = feeds.reduce((worst, { edgeMisfit }) => Math.max(worst, edgeMisfit), 0);
  name(
    ({ edgeMisfit, jones }) => edgeMisfit > GREAT_EDGE_MISFIT && jones[0] === jones[1],
    (names) =>
      `The smoothed gains miss the given ones by up to ${formatShare(worstEdge)} at the ends of the band, far more than in its middle, for ${names}. CLEAN cannot follow gains whose two ends differ. Use --method dpss, or flag the ends with --band-edges.`,
  );
  name(
    ({ signReversals }) => signReversals > 0,
    (names) => `The gains change sign at a stroke for ${names}. The changes were kept.`,
  );
  name(
    ({ change, jones }) => (change ?? 0) > GREAT_CHANGE && jones[0] === jones[1],
    (names) =>
      `Smoothing changed the gains by over ${formatShare(GREAT_CHANGE)} for ${names}. They may hold unflagged interference, or need --reference-antenna.`,
  );
}

async function smooth(parameters: SmoothingParameters, job: Job, keep: Keep): Promise<Smoothed> {
  const { inputs, output, method, autos, referenceAntenna } = parameters;
  const [write, staged] = [gainWriterFor(output), job.output(output)];
  const own = keep(openGainInputs(inputs, job));
  const others = parameters.context ? otherSources(listGains(parameters.context), own.paths) : [];
  const context = others.length > 0 ? keep(openGainInputs(others, job)) : undefined;
  const settings = settingsOf(parameters);
  const { channels, convention } = own.metadata;
  const night = blaming(inputs, () =>
    nightOfGains(own, context, ['the input', `the context (${others[0]})`]),
  );
  // An echo multiplies what the antenna does to the signal, which is the gain that data are divided by.
  const working = settings.echoSearch ? 'divide' : convention;
  const flagged = withKnownFlags(night.gains, parameters, job, keep);
  const pass: SmoothingPass = {
    ...night,
    gains: blaming(inputs, () => withGainConvention(flagged, working)),
    settings,
  };
  if (autos) {
    const data = keep(openInputs(autos, {}, job));
    pass.autocorrelationOf = blaming(autos, () =>
      autocorrelationFinder(data, night.gains.metadata),
    );
  }
  const store = keep(
    gainStore({ ...metadataOf(own.metadata, parameters), convention: working }, own, output),
  );
  const format = extname(output).slice(1).toLowerCase();
  let smoothed: GainDataset = withGainConvention(store, convention);
  blaming(inputs, () => {
    if (referenceAntenna !== undefined)
      pass.reference = referencePlace(own.metadata, referenceAntenna);
    for (const window of method === 'clean' && parameters.frequencyScale > 0
      ? windowRanges(channels.windowId)
      : []) {
      channelGrid(channels.frequency.subarray(...window));
    }
    if (format !== 'calfits') return;
    smoothed = onEvenTimes(smoothed, earthOrientation());
    planAxes(smoothed.metadata, ignoreWarnings);
  });
  const ownCount = night.ownTimes.length;
  const added = smoothed.metadata.times.timeJd.length - ownCount;
  if (added > 0)
    job.warn(
      `calfits holds only evenly spaced times, so ${counted(added, 'flagged time')} fill the gaps.`,
    );
  if (
    referenceAntenna === undefined &&
    new Set(night.gains.metadata.times.referenceAntenna).size > 1
  ) {
    job.warn(
      'The reference antenna changes with time, so the phases jump. Give one --reference-antenna for the night.',
    );
  }
  const feeds = await smoothFeeds(pass, store, job);
  warnOf(feeds, job);
  write(smoothed, staged, stageOf(job, 'Writing', 0.8, 1), job.warn);
  const contextTimeCount = night.gains.metadata.times.timeJd.length - ownCount;
  return { ...summariseGains(format, smoothed.metadata), output, method, contextTimeCount, feeds };
}

export default defineTask({
  name: 'smooth-cal',
  summary: 'Smooth gains in time and frequency',
  example: 'fringeworks smooth-cal night/*.abs.calfits --flags rfi.h5 -o smooth.calfits',
  parameters: smoothingSchema,
  blocks: { smoothBlock },
  async run(parameters, job) {
    const held: { close(): void }[] = [];
    try {
      return await smooth(parameters, job, (opened) => {
        held.push(opened);
        return opened;
      });
    } finally {
      for (const opened of held) opened.close();
    }
  },
  report(result) {
    const change = median(result.feeds.map((feed) => feed.change ?? NaN));
    const echoes = result.feeds.flatMap(({ reflections }) => reflections);
    return [
      Number.isNaN(change)
        ? ''
        : `Smoothing changed the median feed's gains by ${formatShare(change)} rms.`,
      echoes.length > 0
        ? `Kept ${counted(echoes.length, 'reflection')}, with a median delay of ${median(echoes.map(({ delayNs }) => Math.abs(delayNs))).toFixed(0)} ns.`
        : '',
      reportGainConversion(result),
    ]
      .filter(Boolean)
      .join('\n');
  },
});
