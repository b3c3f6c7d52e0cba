import { median, medianAndSpread, quantile } from '../numerics/medians.ts';
import {
  type Evidence,
  feedKey,
  type FeedMetrics,
  type MeasuredFeed,
  measureFeeds,
} from './metrics.ts';

/** From best to worst. `flagged` has no unflagged sample to be judged by. */
export const HEALTH_STATUSES = ['good', 'flagged', 'outlier', 'crossed', 'dead'] as const;
export type HealthStatus = (typeof HEALTH_STATUSES)[number];

export interface HealthSettings {
  /** A feed is dead if its correlation is below this and below half of the array's. */
  deadCorrelation: number;
  outlierSigma: number;
}

export const HEALTH_DEFAULTS: HealthSettings = { deadCorrelation: 0.4, outlierSigma: 5 };

interface Verdict {
  status: HealthStatus;
  reason?: string;
}

export type FeedHealth = MeasuredFeed & Verdict;

export interface ArrayHealth {
  feeds: FeedHealth[];
  /** The worst status among each antenna's feeds. */
  antennas: { antenna: number; status: HealthStatus }[];
  /** What these data cannot show. */
  limits: string[];
}

const short = (value: number): string => String(Number(value.toPrecision(2)));

/** The correlation of a sound feed, unless noise alone could give it. */
function soundCorrelation(evidence: Evidence, feeds: MeasuredFeed[]): number {
  const pairs = median(
    evidence.baselines.flatMap(({ sums }) => sums.map((sum) => sum.pairs || NaN)),
  );
  const typical = quantile(
    feeds.map(({ metrics }) => metrics.correlation),
    0.75,
  );
  return typical > 4 / Math.sqrt(pairs) ? typical : NaN;
}

function silence({
  metrics: { meanAmplitude, autoPower },
  spectrum,
}: MeasuredFeed): Verdict | undefined {
  if (Number.isNaN(meanAmplitude) && !spectrum?.some((power) => power >= 0))
    return { status: 'flagged', reason: 'every sample is flagged' };
  const isZero = meanAmplitude === 0 || (autoPower === 0 && !(meanAmplitude > 0));
  return isZero ? { status: 'dead', reason: 'its visibilities are all zero' } : undefined;
}

function failure(
  { correlation, polarizationContrast }: FeedMetrics,
  sound: number,
  settings: HealthSettings,
): Verdict | undefined {
  if (polarizationContrast < -sound / 10)
    return {
      status: 'crossed',
      reason: 'its cross hands correlate better than its parallel hands',
    };
  if (!(correlation < Math.min(settings.deadCorrelation, sound / 2))) return undefined;
  return {
    status: 'dead',
    reason: `its correlation is ${short(correlation)}, against the array's ${short(sound)}`,
  };
}

/** No spread is taken as smaller than these, so that a few like antennas make no outlier of the next. */
const LEAST_LOG_SPREAD = 0.22;
const LEAST_SPREAD = 0.03;

function outlierTest(
  peers: MeasuredFeed[],
  limit: number,
): (metrics: FeedMetrics) => Verdict | undefined {
  const scorer = (
    valueOf: (metrics: FeedMetrics) => number,
    least: number,
  ): ((metrics: FeedMetrics) => number) => {
    const { centre, spread } = medianAndSpread(peers.map(({ metrics }) => valueOf(metrics)));
    return (metrics) => (valueOf(metrics) - centre) / Math.max(spread, least);
  };
  const power = scorer(({ autoPower }) => Math.log(autoPower), LEAST_LOG_SPREAD);
  const shape = scorer(({ autoShape }) => autoShape, LEAST_SPREAD);
  const amplitude = scorer(({ meanAmplitude }) => Math.log(meanAmplitude), LEAST_LOG_SPREAD);
  const agreement = scorer(({ redundantAgreement }) => redundantAgreement, LEAST_SPREAD);
  const crossHand = scorer(({ crossHandRatio }) => crossHandRatio, LEAST_SPREAD);
  const swapped = scorer(({ swappedAgreement }) => swappedAgreement, LEAST_SPREAD);
  const outlier = (reason: string): Verdict => ({ status: 'outlier', reason });
  return (metrics) => {
    // As in HERA memo 45, two scores are averaged where both exist.
    if (metrics.crossHandRatio > 1 && median([crossHand(metrics), swapped(metrics)]) > limit) {
      return {
        status: 'crossed',
        reason: `its cross hands are ${short(metrics.crossHandRatio)} times its parallel hands`,
      };
    }
    if (Math.abs(power(metrics)) > limit)
      return outlier(`its autocorrelation is ${short(metrics.autoPower)} times the array's`);
    if (shape(metrics) > limit)
      return outlier(`its autocorrelation's shape is ${short(shape(metrics))}σ from the array's`);
    const score = median([Math.abs(amplitude(metrics)), Math.abs(agreement(metrics))]);
    return score > limit
      ? outlier(`its amplitudes and redundancy are ${short(score)}σ from the array's`)
      : undefined;
  };
}

/** A median and a spread need this many antennas. */
const FEWEST_PEERS = 4;

function limitsOf(feeds: MeasuredFeed[], sound: number, antennaCount: number): string[] {
  const lacks = (name: keyof FeedMetrics): boolean =>
    feeds.every(({ metrics }) => Number.isNaN(metrics[name]));
  const limits: [boolean, string][] = [
    [
      lacks('correlation'),
      'Correlation needs unflagged, non-zero cross-correlations at two consecutive times.',
    ],
    [
      !lacks('correlation') && Number.isNaN(sound),
      'The sky is too faint in one integration for correlation to show dead feeds.',
    ],
    [lacks('crossHandRatio'), 'Swapped feeds show only in data with cross hands.'],
    [lacks('autoPower'), 'There are no autocorrelations to compare.'],
    [antennaCount < FEWEST_PEERS, `Outliers need at least ${FEWEST_PEERS} antennas to compare.`],
  ];
  return limits.filter(([applies]) => applies).map(([, text]) => text);
}

/** Takes out the worst antennas first, so that they do not drag down the metrics of the rest. */
export function judgeAntennas(
  evidence: Evidence,
  settings: HealthSettings = HEALTH_DEFAULTS,
): ArrayHealth {
  const verdicts = new Map<string, Verdict>();
  const keyOf = ({ antenna, feed }: MeasuredFeed): string => feedKey(antenna, feed);
  let feeds = measureFeeds(evidence, new Set());
  const undecided = (): MeasuredFeed[] => feeds.filter((feed) => !verdicts.has(keyOf(feed)));
  const decide = (
    candidates: MeasuredFeed[],
    test: (feed: MeasuredFeed) => Verdict | undefined,
  ): void => {
    for (const feed of candidates) {
      const verdict = test(feed);
      if (verdict) verdicts.set(keyOf(feed), verdict);
    }
  };
  decide(feeds, silence);
  let sound;
  for (;;) {
    feeds = measureFeeds(evidence, new Set(verdicts.keys()));
    const level = (sound = soundCorrelation(evidence, undecided()));
    const failing = undecided().filter(({ metrics }) => failure(metrics, level, settings));
    if (failing.length === 0) break;
    failing.sort((a, b) => a.metrics.correlation - b.metrics.correlation);
    decide(failing.slice(0, Math.ceil(failing.length / 2)), ({ metrics }) =>
      failure(metrics, level, settings),
    );
  }
  for (const name of new Set(feeds.map(({ feed }) => feed))) {
    const peers = undecided().filter(({ feed }) => feed === name);
    const test = outlierTest(peers, settings.outlierSigma);
    if (peers.length >= FEWEST_PEERS) decide(peers, ({ metrics }) => test(metrics));
  }
  const judged = feeds.map((feed): FeedHealth => ({
    ...feed,
    status: 'good',
    ...verdicts.get(keyOf(feed)),
  }));
  const antennas = [...new Set(feeds.map(({ antenna }) => antenna))].map((antenna) => {
    const own = judged.filter((feed) => feed.antenna === antenna);
    return {
      antenna,
      status:
        HEALTH_STATUSES[Math.max(...own.map(({ status }) => HEALTH_STATUSES.indexOf(status)))],
    };
  });
  return { feeds: judged, antennas, limits: limitsOf(feeds, sound, antennas.length) };
}
