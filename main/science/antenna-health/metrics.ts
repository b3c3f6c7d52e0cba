import { median } from '../numerics/medians.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import type { Agreement } from './redundant-agreement.ts';
import { type BaselineStatistics, correlationOf } from './statistics.ts';

/** What a night's health is judged from. */
export interface Evidence {
  polarizations: Polarization[];
  baselines: BaselineStatistics[];
  agreements: Agreement[];
}

/** NaN where the data cannot give a metric. The names in brackets are hera_qm's. */
export interface FeedMetrics {
  /** The mean correlation of even and odd integrations, over parallel hands (corr). */
  correlation: number;
  /** The antenna's best parallel-hand correlation less its worst cross-hand one (corrXPol). */
  polarizationContrast: number;
  /** ⟨|V|⟩ over its cross-correlations (meanVij). */
  meanAmplitude: number;
  /** The antenna's cross-hand over its parallel-hand amplitude (meanVijXPol). */
  crossHandRatio: number;
  /** Its baselines' agreement with those redundant with them (redCorr). */
  redundantAgreement: number;
  /** The antenna's agreement with its feeds swapped, over that without (redCorrXPol). */
  swappedAgreement: number;
  /** The median over channels of its autocorrelation over the array's median one. */
  autoPower: number;
  /** The mean |log| of that ratio, once the power is divided out. */
  autoShape: number;
}

export interface MeasuredFeed {
  antenna: number;
  /** `x`, `y`, `r` or `l`; `I` for pseudo-Stokes data. */
  feed: string;
  metrics: FeedMetrics;
  /** The mean autocorrelation of each channel. */
  spectrum?: Float64Array;
}

export const feedKey = (antenna: number, feed: string): string => `${antenna}${feed}`;

/** The feeds at a correlation's two ends. Of pseudo-Stokes parameters only I has them. */
function feedsOf(polarization: Polarization): string[] {
  if (polarization[0] !== 'p') return [polarization[0], polarization[1]];
  return polarization === 'pI' ? ['I', 'I'] : [];
}

/** Weighted means, by name. */
class Means {
  readonly #totals = new Map<string, [number, number]>();

  add(name: string, sum: number, weight = 1): void {
    if (Number.isNaN(sum)) return;
    const [sums, weights] = this.#totals.get(name) ?? [0, 0];
    this.#totals.set(name, [sums + sum, weights + weight]);
  }

  of(name: string): number {
    const [sums, weights] = this.#totals.get(name) ?? [0, 0];
    return sums / weights;
  }
}

function addBaseline(
  means: Means,
  { antennas, sums }: BaselineStatistics,
  polarizations: Polarization[],
  excluded: Set<string>,
): void {
  polarizations.forEach((polarization, place) => {
    const feeds = feedsOf(polarization);
    const hand = feeds[0] === feeds[1] ? 'parallel' : 'cross';
    feeds.forEach((feed, end) => {
      if (excluded.has(feedKey(antennas[1 - end], feeds[1 - end]))) return;
      const key = feedKey(antennas[end], feed);
      means.add(`${key} ${hand}`, correlationOf(sums[place]));
      means.add(`${key} amplitude`, sums[place].amplitude, sums[place].samples);
      means.add(`${antennas[end]} ${hand} amplitude`, sums[place].amplitude, sums[place].samples);
    });
  });
}

function addAgreement(
  means: Means,
  { antennas, polarizations, value }: Agreement,
  excluded: Set<string>,
): void {
  const feeds = polarizations.flatMap(feedsOf);
  const keys = antennas.map((antenna, end) => feedKey(antenna, feeds[end]));
  keys.forEach((key, end) => {
    if (keys.some((other, at) => antennas[at] !== antennas[end] && excluded.has(other))) return;
    if (polarizations[0] === polarizations[1]) {
      means.add(`${key} agreement`, value);
      means.add(`${antennas[end]} agreement`, value);
    } else if (feeds[end] !== feeds[(end + 2) % 4]) means.add(`${antennas[end]} swapped`, value);
  });
}

function autoSpectra({ baselines, polarizations }: Evidence): Map<string, Float64Array> {
  const spectra = new Map<string, Float64Array>();
  for (const { antennas, sums } of baselines) {
    sums.forEach(({ spectrum }, place) => {
      const feeds = feedsOf(polarizations[place]);
      if (!spectrum || feeds.length === 0 || feeds[0] !== feeds[1]) return;
      spectra.set(
        feedKey(antennas[0], feeds[0]),
        spectrum.sums.map((sum, channel) => sum / spectrum.counts[channel]),
      );
    });
  }
  return spectra;
}

function autoMetrics(
  spectrum: Float64Array | undefined,
  typical: Float64Array | undefined,
): Pick<FeedMetrics, 'autoPower' | 'autoShape'> {
  if (!spectrum || !typical) return { autoPower: NaN, autoShape: NaN };
  const ratios = spectrum.map((power, channel) => power / typical[channel]).filter(Number.isFinite);
  const autoPower = median(ratios);
  const departures = ratios
    .map((ratio) => Math.abs(Math.log(ratio / autoPower)))
    .filter(Number.isFinite);
  return {
    autoPower,
    autoShape: departures.reduce((sum, value) => sum + value, 0) / departures.length,
  };
}

/** @param excluded feeds, by `feedKey`, that are left out of the other antennas' metrics */
export function measureFeeds(evidence: Evidence, excluded: Set<string>): MeasuredFeed[] {
  const { baselines, polarizations, agreements } = evidence;
  const means = new Means();
  for (const baseline of baselines) {
    if (baseline.antennas[0] !== baseline.antennas[1])
      addBaseline(means, baseline, polarizations, excluded);
  }
  for (const agreement of agreements) addAgreement(means, agreement, excluded);
  const antennas = [...new Set(baselines.flatMap((baseline) => baseline.antennas))].sort(
    (a, b) => a - b,
  );
  const feeds = [...new Set(polarizations.flatMap(feedsOf))];
  const spectra = autoSpectra(evidence);
  const typicals = feeds.map((feed) => {
    const keys = antennas
      .map((antenna) => feedKey(antenna, feed))
      .filter((key) => !excluded.has(key));
    const others = keys.map((key) => spectra.get(key)).filter((spectrum) => spectrum !== undefined);
    return others.at(0)?.map((_, channel) => median(others.map((spectrum) => spectrum[channel])));
  });
  return antennas.flatMap((antenna) => {
    const correlations = (hand: string): number[] =>
      feeds.map((feed) => means.of(`${feedKey(antenna, feed)} ${hand}`));
    return feeds.map((feed, place) => {
      const key = feedKey(antenna, feed);
      const metrics = {
        correlation: means.of(`${key} parallel`),
        polarizationContrast:
          Math.max(...correlations('parallel')) - Math.min(...correlations('cross')),
        meanAmplitude: means.of(`${key} amplitude`),
        crossHandRatio:
          means.of(`${antenna} cross amplitude`) / means.of(`${antenna} parallel amplitude`),
        redundantAgreement: means.of(`${key} agreement`),
        swappedAgreement: means.of(`${antenna} swapped`) / means.of(`${antenna} agreement`),
        ...autoMetrics(spectra.get(key), typicals[place]),
      };
      return { antenna, feed, metrics, spectrum: spectra.get(key) };
    });
  });
}
