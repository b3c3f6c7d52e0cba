import { degeneracyCount } from '../../science/calibration/redundant/core.ts';
import {
  type AntennaMetrics,
  antennaMetrics,
} from '../../science/calibration/redundant/metrics.ts';
import type { Tally } from '../../science/calibration/redundant/omnical.ts';
import { DEGREE } from '../../science/constants.ts';
import type { JonesTerm } from '../../science/gains/metadata.ts';
import { median } from '../../science/numerics/medians.ts';
import { nearestTurn } from '../../science/numerics/turns.ts';
import type { JudgedFeed } from './rounds.ts';
import type { Solve } from './solving.ts';

export type AntennaStatus =
  'solved' | 'excluded' | 'dropped' | 'no data' | 'no signal' | 'not redundant' | 'unconverged';

/** Medians over time, and null where unknown. A dropped antenna's are those that condemned it. */
export interface AntennaResult {
  antenna: number;
  status: AntennaStatus;
  delayNs: number | null;
  delayScatterNs: number | null;
  offsetDeg: number | null;
  isRotated: boolean;
  chiSquared: number | null;
  zScore: number | null;
  phaseScatterDeg: number | null;
  flaggedFraction: number;
  /** These two are only in the metrics file. */
  delayNsByTime?: (number | null)[];
  chiSquaredByTime?: (number | null)[];
}

/** Every χ² is per degree of freedom. */
export interface PolarizationResult {
  polarization: JonesTerm;
  chiSquared: number | null;
  medianChiSquared: number | null;
  /** Of a channel with nothing flagged. */
  degreesOfFreedom: number;
  degeneracies: number;
  /** Of the times and channels. */
  solvedFraction: number;
  unconvergedCount: number;
  rounds: number;
  /** From firstcal's gains on: the geometric mean of χ², and the share of channels that went on. */
  convergence: { iteration: number; chiSquared: number; activeFraction: number }[];
  antennas: AntennaResult[];
}

export interface RedcalResult {
  output: string;
  antennaCount: number;
  baselineCount: number;
  groupCount: number;
  timeCount: number;
  channelCount: number;
  /** Without autocorrelations, χ² is a noise variance in the data's units. */
  noise: 'autocorrelations' | 'partial' | 'none';
  droppedAntennas: number[];
  rotatedAntennas: number[];
  polarizations: PolarizationResult[];
}

const known = (value: number): number | null => (Number.isFinite(value) ? value : null);

function statusOf(feed: JudgedFeed, place: number, metrics: AntennaMetrics): AntennaStatus {
  if (feed.dropped.has(place)) return 'dropped';
  if (!feed.isChosen[place]) return 'excluded';
  if (metrics.solvedCount > 0) return 'solved';
  if (!metrics.hasData) return 'no data';
  if (metrics.isSilent && feed.core.isMember[place]) return 'no signal';
  return feed.tally.unconverged > 0 && !Number.isNaN(metrics.delay)
    ? 'unconverged'
    : 'not redundant';
}

function convergenceOf({
  solved,
  logHistory,
  activeHistory,
}: Tally): PolarizationResult['convergence'] {
  const steps = Array.from(logHistory, (sum, iteration) => ({
    iteration,
    chiSquared: Math.exp(sum / solved),
    activeFraction: activeHistory[iteration] / solved,
  }));
  return steps.filter((_, at) => solved > 0 && (at === 0 || activeHistory[at - 1] > 0));
}

function polarizationResult(
  { layout, grid }: Solve,
  feed: JudgedFeed,
  withSeries: boolean,
): PolarizationResult {
  const { tally, times, core } = feed;
  const cellCount = times.length * grid.cells.length;
  const antennas = antennaMetrics(times).map((last, place): AntennaResult => {
    const metrics = feed.dropped.get(place) ?? last;
    return {
      antenna: layout.antennas[place],
      status: statusOf(feed, place, last),
      delayNs: known(1e9 * metrics.delay),
      delayScatterNs: known(1e9 * metrics.delayScatter),
      offsetDeg: known(nearestTurn(metrics.offset) / DEGREE),
      isRotated: metrics.isRotated,
      chiSquared: known(metrics.chiSquared),
      zScore: known(metrics.zScore),
      phaseScatterDeg: known(metrics.phaseScatter / DEGREE),
      flaggedFraction: 1 - last.solvedCount / cellCount,
      ...(withSeries && {
        delayNsByTime: metrics.delays.map((delay) => known(1e9 * delay)),
        chiSquaredByTime: metrics.chiSquaredByTime.map(known),
      }),
    };
  });
  return {
    polarization: feed.term,
    chiSquared: known(tally.chiSquared / tally.degreesOfFreedom),
    medianChiSquared: known(median(times.map(({ totalChiSquared }) => totalChiSquared))),
    degreesOfFreedom: core.degreesOfFreedom,
    degeneracies: degeneracyCount(core),
    solvedFraction: tally.solved / cellCount,
    unconvergedCount: tally.unconverged,
    rounds: feed.rounds,
    convergence: convergenceOf(tally),
    antennas,
  };
}

function noiseSourceOf(feeds: JudgedFeed[]): RedcalResult['noise'] {
  if (feeds.every(({ tally }) => tally.normalised === 0)) return 'none';
  const isWhole = feeds.every(({ tally }) => tally.normalised === tally.solved);
  return isWhole ? 'autocorrelations' : 'partial';
}

export function resultOf(
  solve: Solve,
  feeds: JudgedFeed[],
  { output, withSeries = false }: { output: string; withSeries?: boolean },
): RedcalResult {
  const { antennas, graph, timeJd } = solve.layout;
  const polarizations = feeds.map((feed) => polarizationResult(solve, feed, withSeries));
  const where = (holds: (antenna: AntennaResult) => boolean): number[] =>
    [...antennas].filter((_, place) => polarizations.some((one) => holds(one.antennas[place])));
  return {
    output,
    antennaCount: antennas.length,
    baselineCount: graph.groupOf.length,
    groupCount: graph.starts.length - 1,
    timeCount: timeJd.length,
    channelCount: solve.grid.cells.length,
    noise: noiseSourceOf(feeds),
    droppedAntennas: where(({ status }) => status === 'dropped'),
    rotatedAntennas: where(({ isRotated, status }) => isRotated && status === 'solved'),
    polarizations,
  };
}
